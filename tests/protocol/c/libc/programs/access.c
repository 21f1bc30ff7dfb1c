/* Each reboot argument is a letter for an operation, then the name of a file or variable. */
#include <cnet.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

EVENT_HANDLER(reboot_node)
{
    for (char **arguments = (char **)data + 1, *argument; (argument = *arguments++);) {
        char mode[] = { *argument, 0 }, *name = argument + 1, text[40] = "done";
        FILE *file = NULL;
        errno = 0;
        if (*mode == 'e') strcpy(text, getenv(name) ? getenv(name) : "unset");
        else if (*mode == 'd') remove(name);
        else if (*mode == 'm') rename("movable", name);
        else if (*mode == 'k') mkdir(name, 0777);
        else if (*mode == 's') stat(name, &(struct stat){ 0 });
        else file = fopen(name, mode);
        if (file && *mode == 'r') fgets(text, sizeof text, file);
        else if (file) fputs("new", file);
        fprintf(stdout, "%s\n", errno ? strerror(errno) : text);
    }
    exit(0);
}
