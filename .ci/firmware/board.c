/* The board that the library runs on, with standard input and output for its serial line. */
#include <stdio.h>
#include <stdlib.h>

void listen_to_serial(void);

int serial_read(void) { return getchar(); }
void serial_write(unsigned char byte) { putchar(byte); }
void halt(void) { abort(); }

/* The host's prebuilt `core` names this for unwinding, which never happens here. */
void rust_eh_personality(void) { abort(); }

int main(void) {
    listen_to_serial();
    return 0;
}
