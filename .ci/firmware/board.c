/* The board that the library runs on, with standard input and output for its serial line. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void listen_to_serial(void);
void answer_command(const char *line, size_t length);

int serial_read(void) { return getchar(); }
void serial_write(unsigned char byte) { putchar(byte); }
void halt(void) { abort(); }

/* The host's prebuilt `core` names this for unwinding, which never happens here. */
void rust_eh_personality(void) { abort(); }

/* Each argument is a command for the console. */
int main(int count, char **arguments) {
    listen_to_serial();
    for (int i = 1; i < count; i++) answer_command(arguments[i], strlen(arguments[i]));
    return 0;
}
