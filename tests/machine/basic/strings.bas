10 REM Strings and their garbage
20 A$="HELLO, WORLD":PRINT LEFT$(A$,5);"|";RIGHT$(A$,5);"|";MID$(A$,4,2);"|";MID$(A$,8)
30 PRINT LEFT$(A$,0);"|";LEFT$(A$,99);"|";RIGHT$(A$,99);"|";MID$(A$,13);"|";LEN(A$)
40 PRINT INSTR(A$,"O");INSTR(6,A$,"O");INSTR(A$,"X");INSTR(A$,"");INSTR(20,A$,"");INSTR("","")
50 PRINT STRING$(3,"AB");STRING$(2,65);SPACE$(3);CHR$(66);ASC("A");STRING$(0,65);"|"
60 PRINT "A"<"B";"AB">"A";""<"A";"A"="A";"a"<"B";"AB"<>"AB"
70 B$=A$:MID$(B$,1,1)="JJ":MID$(B$,11)="123456":PRINT A$;" ";B$
80 SWAP A$,B$:PRINT A$;" ";B$
90 C$="......":LSET C$="AB":PRINT C$;"|";:RSET C$="AB":PRINT C$;"|";:RSET C$="ABCDEFGH":PRINT C$
100 DIM W$(60):FOR R=1 TO 12:FOR I=0 TO 60
110 W$(I)=STRING$((I*7+R*13) MOD 90,65+I MOD 26)+STR$(I)+LEFT$(W$((I+1) MOD 61),9)
120 NEXT I,R
130 T=0:FOR I=0 TO 60:T=T+LEN(W$(I))+ASC(RIGHT$(W$(I),1)):NEXT:PRINT T;W$(33)
140 DEF FNJ$(X$,Y$)=X$+"-"+Y$+LEFT$(STR$(FRE("")),0)
150 X$="KEPT"+"!":PRINT FNJ$("A"+"B",FNJ$(X$,"C"));" ";X$
160 DEFSTR S:S="TYPED":PRINT S;S$
170 READ P$,Q$,R$,N,E$:PRINT P$;"|";Q$;"|";R$;"|";N;E$;"|"
180 DATA plain text  ,"A, B: C", x y,-1.5E1,:PRINT "AFTER DATA"
190 PRINT STRING$(78,"Y");"ABCD":PRINT STRING$(100,"Z")
200 PRINT "A";CHR$(9);"B";"UNCLOSED
