10 REM PRINT USING
20 PRINT USING "######.##";12345.67;2.675;.5;-.5;0;1234567
30 PRINT USING "#.## ";.5;-.5;12;.005;.999;.004
40 PRINT USING ".## ";.5;-.5;0
50 PRINT USING "# ";0;.4;.5;9.5;-1
60 PRINT USING "##.##^^^^ ";234.56;-234.56;0;.0001234
70 PRINT USING "+.##^^^^ ";123:PRINT USING ".####^^^^- ";-888888!
80 PRINT USING "#.##^^^^";5
90 PRINT USING "**$##.## $$###.## **#.# ####,.## ";2.34;-456.78;-.9;1234.5
100 PRINT USING "##.##- ##.##+ +##.## +##.##";-3;3;3;-3
110 PRINT USING "#########, ##.";123456!;7
120 PRINT USING "_!& ! \  \|\\|";"AB";"CD";"EFGHIJK";"L"
130 PRINT USING "ITEM ## COSTS $#.##.";1,2.5,2,3.25;
140 PRINT USING " ## AND ## ";5
150 PRINT USING "+A* $ . ### 100%";42
