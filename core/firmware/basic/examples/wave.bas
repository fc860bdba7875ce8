10 REM The graph of a function: PSET, LINE
20 DEF FNY(X) = SIN(X) * EXP(-X / 12)
30 CLS: GOSUB 900
40 LINE (0, H / 2)-(W - 1, H / 2), 1
50 PSET (0, H / 2), 6
60 FOR I = 1 TO 80
70   LINE -(I * (W - 1) / 80, H / 2 - FNY(I / 4) * H / 2.2), 6
80 NEXT I
90 LOCATE 14, 1: PRINT "A swing that dies away"
100 LOCATE 0, 21
110 END
900 REM W, H = size of the screen. POINT is -1 outside.
910 W = 80: H = 72
920 IF POINT(80, 0) >= 0 THEN W = 160
930 IF POINT(160, 0) >= 0 THEN W = 768: H = 280
940 RETURN
