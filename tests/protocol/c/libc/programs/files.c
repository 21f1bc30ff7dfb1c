#include "common.h"
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#define OPENS(name, mode) (fopen(name, mode) ? 0 : -1)

static void read_text(void)
{
    FILE *file = fopen("notes.txt", "w");
    SHOW_LONG(fprintf(file, "12 apples\n%9000s\nlast", "far"));
    SHOW_CALL(fgetc(file));
    SHOW_LONG(ferror(file));
    fclose(file);
    file = fopen("notes.txt", "a");
    SHOW_LONG(ftell(file));
    fputs(" line", file);
    fclose(file);

    char text[8], *whole = NULL;
    size_t capacity = 0;
    int count;
    file = fopen("notes.txt", "r");
    SHOW_LONG(fscanf(file, "%d", &count));
    SHOW_LONG(ftell(file));
    SHOW_LONG(ungetc('#', file));
    SHOW("%s", fgets(text, 5, file));
    for (long n; (n = getline(&whole, &capacity, file)) >= 0;) {
        say("%ld [%s] %d\n", n, whole + strspn(whole, " "), feof(file));
    }
    SHOW_LONG(fgets(text, sizeof text, file) == NULL);
    SHOW_LONG(fscanf(file, "%d", &count));
    SHOW_CALL(fputc('x', file));
    rewind(file);
    say("%d %d %c\n", feof(file), ferror(file), getc(file));
    SHOW_CALL(fseek(file, -5, SEEK_SET));
    SHOW_CALL(fseek(file, -50000, SEEK_END));
    SHOW_CALL(fclose(file));
}

static void update_in_place(void)
{
    int numbers[3000], back[3001];
    for (int i = 0; i < COUNT(numbers); i++) numbers[i] = i;
    FILE *file = fopen("caf\303\251 data", "w+b");
    SHOW_LONG(fwrite(numbers, sizeof(int), COUNT(numbers), file));
    fpos_t place;
    fseek(file, 8, SEEK_SET);
    SHOW_LONG(fgetc(file));
    fgetpos(file, &place);
    fseek(file, 3, SEEK_CUR);
    fputc(99, file);
    fsetpos(file, &place);
    SHOW_LONG(ftell(file));
    file = freopen("caf\303\251 data", "a+", file);
    fputc(1, file);
    rewind(file);
    SHOW_LONG(fread(back, sizeof(int), COUNT(back), file));
    say("%d %d %d %d\n", back[2], back[3], back[2999], feof(file));
    fclose(file);
}

static void descriptors_and_names(void)
{
    char text[16] = "";
    struct stat status;
    SHOW_CALL(mkdir("logs", 0777));
    SHOW_CALL(mkdir("logs", 0777));
    int descriptor = open("logs/one", O_RDWR | O_CREAT | O_TRUNC, 0644);
    SHOW_CALL(write(descriptor, "abcdef", 6));
    SHOW_CALL(dprintf(descriptor, "%d", 42));
    SHOW_CALL(lseek(descriptor, -4, SEEK_CUR));
    SHOW_CALL(read(descriptor, text, 15));
    SHOW_CALL(fstat(descriptor, &status));
    say("%s %ld %d\n", text, status.st_size, S_ISREG(status.st_mode));
    SHOW_CALL(close(descriptor));
    SHOW_CALL(close(descriptor));
    SHOW_CALL(OPENS("logs/one", "wx"));
    SHOW_CALL(OPENS("missing", "r"));
    SHOW_CALL(OPENS("missing", "r+"));
    SHOW_CALL(OPENS("missing/one", "w"));
    SHOW_CALL(OPENS("", "r"));
    SHOW_CALL(OPENS("logs", "w"));
    SHOW_CALL(OPENS("logs/one/two", "r"));
    SHOW_CALL(OPENS("logs/one", "?"));
    SHOW_CALL(fputs("gone", fopen("/dev/null", "w")));
    SHOW_CALL(rename("logs/one", "logs/two"));
    SHOW_CALL(access("logs/one", F_OK));
    SHOW_CALL(access("logs/two", W_OK));
    SHOW_CALL(stat("logs", &status) + S_ISDIR(status.st_mode));
    SHOW_CALL(remove("logs"));
    SHOW_CALL(unlink("logs"));
    SHOW_CALL(rmdir("logs/two"));
    SHOW_CALL(unlink("logs/two"));
    SHOW_CALL(remove("logs"));
}

static void files(void)
{
    read_text();
    update_in_place();
    descriptors_and_names();
}
