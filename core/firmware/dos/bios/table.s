; The BIOS's table: include/bios.inc describes it.
        .include "dos/dos.inc"
        .globl bios_table

EXTENSION_VERSION = 1

bios_table:
        jp warm_boot                    ; The cold start is gone once programs have run.
        jp warm_boot
        jp console_status
        jp console_input
        jp console_output
        jp list_output
        jp board_line_write
        jp reader_input
        jp home_drive
        jp choose_drive
        jp choose_track
        jp choose_record
        jp choose_dma
        jp read_chosen_record
        jp write_chosen_record
        jp list_status
        jp translate_record

        .ascii "L80"
        .byte EXTENSION_VERSION, board_machine, board_features, board_drive_count
        .word board_clock_khz
        jp board_line_open
        jp board_line_close
        jp line_read
        jp board_line_write
        jp board_format_track
        jp console_peek
