10 REM Sends a line to the V.24 panel, through the 8251
20 USART=4: CONTROL=5
30 OUT CONTROL,&H37: REM send, receive, DTR, RTS
40 M$="Greetings from the 8251"+CHR$(13)+CHR$(10)
50 FOR I=1 TO LEN(M$)
60 WAIT CONTROL,1: REM until it can take a byte
70 OUT USART,ASC(MID$(M$,I,1))
80 NEXT I
