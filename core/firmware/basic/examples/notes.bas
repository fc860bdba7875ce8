10 REM A notebook on the disk: files
20 OPEN "A", #1, "NOTES.TXT"
30 PRINT "Type notes. An empty one ends."
40 LINE INPUT "> "; NOTE$
50 IF NOTE$ <> "" THEN PRINT #1, NOTE$: GOTO 40
60 CLOSE #1
70 PRINT "All your notes:"
80 OPEN "I", #1, "NOTES.TXT"
90 WHILE NOT EOF(1)
100   LINE INPUT #1, NOTE$
110   COUNT = COUNT + 1
120   PRINT COUNT; NOTE$
130 WEND
140 CLOSE #1
