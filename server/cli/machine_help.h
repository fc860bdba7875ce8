#pragma once

/* Every machine with its settings, sockets and drives, from their descriptions. */
void print_machines_help(void);
