10 REM Compound interest: PRINT USING
20 INPUT "Amount in marks"; AMOUNT
30 INPUT "Per cent a year"; RATE
40 PRINT "Year    Interest      Amount"
50 FOR YEAR = 1 TO 10
60   INTEREST = AMOUNT * RATE / 100
70   AMOUNT = AMOUNT + INTEREST
80   PRINT USING "####"; YEAR;
90   PRINT USING "#########.##"; INTEREST; AMOUNT
100 NEXT YEAR
