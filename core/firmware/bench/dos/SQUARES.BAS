10 REM A table of squares and roots
20 PRINT "N","SQUARE","ROOT"
30 FOR N=1 TO 12
40 PRINT N,N*N,SQR(N)
50 NEXT N
