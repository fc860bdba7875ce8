; Including this file declares a source to be 8080 code, in Zilog's mnemonics, so that it also runs on
; an 8085. The build then refuses every instruction that only a Z80 has: see check-8080.sh.
;
; Two differences remain that no tool sees. After arithmetic, P/V is parity on an 8080 and overflow on
; a Z80, so do not branch on PE or PO. DAA after a subtraction works only on a Z80.
ONLY_8080_CODE = 1
