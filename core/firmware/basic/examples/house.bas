10 REM A picture from DATA: boxes, colours
20 CLS: GOSUB 900
30 DEF FNX(X) = X * W / 40
40 DEF FNY(Y) = Y * H / 24
50 FOR PART = 1 TO 6
60   READ X1, Y1, X2, Y2, INK
70   LINE (FNX(X1), FNY(Y1))-(FNX(X2) - 1, FNY(Y2) - 1), INK, BF
80 NEXT PART
90 REM The roof is a stack of lines
100 FOR Y = FNY(3) TO FNY(9) - 1
110   HALF = FNX(11) * (Y - FNY(3)) / FNY(6)
120   LINE (FNX(17) - HALF, Y)-(FNX(17) + HALF, Y), 2
130 NEXT Y
140 BEEP: LOCATE 0, 20
150 END
200 REM Lawn, wall, door, two windows, sun
210 DATA 0, 18, 40, 19, 4
220 DATA 8, 9, 26, 18, 7
230 DATA 15, 12, 19, 18, 0
240 DATA 10, 11, 13, 14, 0
250 DATA 21, 11, 24, 14, 0
260 DATA 33, 1, 37, 4, 6
900 REM W, H = size of the screen. POINT is -1 outside.
910 W = 80: H = 72
920 IF POINT(80, 0) >= 0 THEN W = 160
930 IF POINT(160, 0) >= 0 THEN W = 768: H = 280
940 RETURN
