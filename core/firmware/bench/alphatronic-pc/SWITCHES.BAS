10 REM Port 10h tells how the machine is set up
20 S=INP(&H10)
30 PRINT "Country:";(S AND &H1C)\4
40 IF S AND &H20 THEN PRINT "Printer: V.24" ELSE PRINT "Printer: Centronics"
50 IF S AND &H40 THEN PRINT "Video: NTSC" ELSE PRINT "Video: PAL"
