10 REM A first program: INPUT, FOR
20 INPUT "What is your name"; WHO$
30 FOR I = 1 TO 5
40   PRINT TAB(2 * I); "Hello, "; WHO$
50 NEXT I
60 PRINT "It has"; LEN(WHO$); "letters."
