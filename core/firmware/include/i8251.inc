; What our programs write to an 8251's control port.
USART_MODE_8N1 = 0x4e
USART_MODE_7E2 = 0xfa
USART_RESET    = 0x40
USART_RUN      = 0x37           ; Sends and receives, with DTR and RTS on.
