10 REM Caesar's cipher: strings
20 LINE INPUT "Message: "; TEXT$
30 INPUT "Shift (negative to decode)"; SHIFT
40 FOR I = 1 TO LEN(TEXT$)
50   CODE = ASC(MID$(TEXT$, I, 1))
60   IF CODE >= ASC("a") AND CODE <= ASC("z") THEN CODE = CODE - 32
70   IF CODE < ASC("A") OR CODE > ASC("Z") THEN 100
80   PLACE = (CODE - ASC("A") + SHIFT MOD 26 + 26) MOD 26
90   MID$(TEXT$, I) = CHR$(ASC("A") + PLACE)
100 NEXT I
110 PRINT TEXT$
