10 REM Draw with the keys: INKEY$
20 CLS: GOSUB 900
30 PRINT "W A S D move, 1-7 colour, Q quits"
40 X = W \ 2: Y = H \ 2: INK = 7
50 STRIDE = W \ 80
60 PSET (X, Y), INK
70 WHILE K$ <> "Q" AND K$ <> "q"
80   K$ = INKEY$: IF K$ = "" THEN 80
90   IF INSTR("Aa", K$) THEN X = X - STRIDE
100   IF INSTR("Dd", K$) THEN X = X + STRIDE
110   IF INSTR("Ww", K$) THEN Y = Y - STRIDE
120   IF INSTR("Ss", K$) THEN Y = Y + STRIDE
130   IF INSTR("1234567", K$) THEN INK = VAL(K$)
140   LINE -(X, Y), INK
150 WEND
160 END
900 REM W, H = size of the screen. POINT is -1 outside.
910 W = 80: H = 72
920 IF POINT(80, 0) >= 0 THEN W = 160
930 IF POINT(160, 0) >= 0 THEN W = 768: H = 280
940 RETURN
