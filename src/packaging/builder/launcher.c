// denet.exe is this program, a Seal, and a cabinet that holds Deno and denet. It unpacks whatever
// the user's cache lacks, and starts Deno there. `deno task build:launcher` makes launcher.exe.
#include <windows.h>

#include <fdi.h>
#include <stdlib.h>
#include <string.h>

// No path or command line is longer.
#define LONGEST 32768

typedef struct { size_t length; wchar_t text[LONGEST]; } Text;

// The cabinet library reads the cabinet, and writes each file, through one of these.
typedef struct { HANDLE output; size_t position; } Stream;

// Of the cabinet. Its own checksums are weak, and not every reader looks at them.
typedef struct { DWORD size, crc32; } Seal;

DWORD WINAPI RtlComputeCrc32(DWORD initial, const BYTE *bytes, INT count);

__attribute__((used)) static const char stamp[] = "denet launcher " STAMP ", GCC " __VERSION__;

static const BYTE *cabinet;
static Seal seal;
static Text programs; // The cache's folder of versions.
static Text folder;   // This version's, in it.
static Text path, draft, command, message;
static BOOL is_unpacking;
static DWORD trouble; // Why a file could not be written.

// Adds strings, up to a NULL. What does not fit is cut, and Windows then refuses the text.
static wchar_t *add(Text *to, const wchar_t *const *parts)
{
    for (; *parts; parts++)
        for (const wchar_t *at = *parts; *at && to->length < LONGEST - 1; at++)
            to->text[to->length++] = *at;
    to->text[to->length] = 0;
    return to->text;
}

#define ADD(to, ...) add(&to, (const wchar_t *[]){ __VA_ARGS__, NULL })
#define SET(to, ...) (to.length = 0, ADD(to, __VA_ARGS__))

// Talking to the user

static BOOL is_console(HANDLE stream)
{
    DWORD mode;
    return GetConsoleMode(stream, &mode);
}

static void say(const wchar_t *text)
{
    static char bytes[3 * LONGEST];
    HANDLE errors = GetStdHandle(STD_ERROR_HANDLE);
    DWORD length = wcslen(text), written;
    if (is_console(errors)) {
        WriteConsoleW(errors, text, length, &written, NULL);
        return;
    }
    length = WideCharToMultiByte(CP_UTF8, 0, text, length, bytes, sizeof bytes, NULL, NULL);
    WriteFile(errors, bytes, length, &written, NULL);
}

// Ends with a line break.
static const wchar_t *reason(DWORD error)
{
    static wchar_t text[512];
    DWORD flags = FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS;
    return FormatMessageW(flags, NULL, error, 0, text, ARRAYSIZE(text), NULL) ? text : L"\n";
}

static const wchar_t *arguments(void)
{
    const wchar_t *at = GetCommandLineW();
    for (BOOL is_quoted = FALSE; *at && (is_quoted || *at > L' '); at++)
        is_quoted ^= *at == L'"';
    while (*at == L' ' || *at == L'\t') at++;
    return at;
}

// After a double click the console is ours alone, and would close before anyone could read it.
__attribute__((noreturn)) static void leave(DWORD status)
{
    DWORD processes[2], count;
    HANDLE input = GetStdHandle(STD_INPUT_HANDLE);
    if (!*arguments() && is_console(input) && GetConsoleProcessList(processes, 2) == 1) {
        say(L"\ndenet is a command. Open a terminal in its folder, and type its name there.\n"
            L"Press Enter to close this window.");
        ReadConsoleW(input, message.text, 1, &count, NULL);
    }
    ExitProcess(status);
}

#define FAIL(...) (say(SET(message, L"denet: ", __VA_ARGS__)), leave(1))
#define DAMAGED L"this file is damaged or cut short; fetch it again\n"

// The cabinet

// It starts where this program's last section ends, so a signature may be added after it.
static void find_cabinet(void)
{
    const BYTE *image = (const BYTE *)GetModuleHandleW(NULL);
    IMAGE_NT_HEADERS *headers = (void *)(image + ((const IMAGE_DOS_HEADER *)image)->e_lfanew);
    IMAGE_SECTION_HEADER *last =
        IMAGE_FIRST_SECTION(headers) + headers->FileHeader.NumberOfSections - 1;
    size_t start = last->PointerToRawData + last->SizeOfRawData;

    GetModuleFileNameW(NULL, path.text, LONGEST);
    DWORD sharing = FILE_SHARE_READ | FILE_SHARE_DELETE;
    HANDLE self = CreateFileW(path.text, GENERIC_READ, sharing, NULL, OPEN_EXISTING, 0, NULL);
    HANDLE mapping = self == INVALID_HANDLE_VALUE
        ? NULL : CreateFileMappingW(self, NULL, PAGE_READONLY, 0, 0, NULL);
    const BYTE *bytes = mapping ? MapViewOfFile(mapping, FILE_MAP_READ, 0, 0, 0) : NULL;
    if (!bytes) FAIL(L"cannot read ", path.text, L": ", reason(GetLastError()));
    size_t size = GetFileSize(self, NULL);
    if (size < start + sizeof seal) FAIL(DAMAGED);
    seal = *(const Seal *)(bytes + start);
    cabinet = bytes + start + sizeof seal;
    if (size < start + sizeof seal + seal.size) FAIL(DAMAGED);
}

static FNALLOC(allocate) { return malloc(cb); }

static FNFREE(release) { free(pv); }

static FNOPEN(open_cabinet)
{
    Stream *stream = calloc(1, sizeof *stream);
    return stream ? (INT_PTR)stream : -1;
}

static FNREAD(read_cabinet)
{
    Stream *stream = (Stream *)hf;
    if (stream->position >= seal.size) return 0;
    size_t count = min(cb, seal.size - stream->position);
    memcpy(pv, cabinet + stream->position, count);
    stream->position += count;
    return count;
}

static FNSEEK(seek_cabinet)
{
    Stream *stream = (Stream *)hf;
    size_t origin = seektype == FILE_BEGIN ? 0 : seektype == FILE_END ? seal.size : stream->position;
    return stream->position = origin + dist;
}

static FNWRITE(write_file)
{
    DWORD written;
    if (WriteFile(((Stream *)hf)->output, pv, cb, &written, NULL)) return written;
    trouble = GetLastError();
    return -1;
}

static FNCLOSE(close_stream)
{
    Stream *stream = (Stream *)hf;
    if (stream->output) CloseHandle(stream->output);
    free(stream);
    return 0;
}

// Unpacking

static HANDLE create_file(wchar_t *name, DWORD disposition)
{
    DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE;
    HANDLE file = CreateFileW(name, GENERIC_WRITE, sharing, NULL, disposition, 0, NULL);
    if (file != INVALID_HANDLE_VALUE) return file;
    for (wchar_t *at = name + 1; *at; at++) {
        if (*at != L'\\') continue;
        *at = 0;
        CreateDirectoryW(name, NULL);
        *at = L'\\';
    }
    file = CreateFileW(name, GENERIC_WRITE, sharing, NULL, disposition, 0, NULL);
    if (file == INVALID_HANDLE_VALUE) trouble = GetLastError();
    return file;
}

// Returns 0 to pass over a file that is there, -1 to stop, or the stream to write it to.
static INT_PTR begin_file(const char *utf8, DWORD size)
{
    wchar_t name[CB_MAX_FILENAME + 1];
    if (!MultiByteToWideChar(CP_UTF8, 0, utf8, -1, name, ARRAYSIZE(name))) return -1;
    SET(path, programs.text, L"\\", name);
    // Every name starts with the version's folder.
    name[wcscspn(name, L"\\")] = 0;
    SET(folder, programs.text, L"\\", name);

    WIN32_FILE_ATTRIBUTE_DATA found;
    if (GetFileAttributesExW(path.text, GetFileExInfoStandard, &found) && found.nFileSizeLow == size)
        return 0;
    if (!is_unpacking || trouble) return -1;
    HANDLE output = create_file(SET(draft, path.text, L".part"), CREATE_ALWAYS);
    Stream *stream = output == INVALID_HANDLE_VALUE ? NULL : calloc(1, sizeof *stream);
    if (!stream) return -1;
    stream->output = output;
    return (INT_PTR)stream;
}

// A file gets its name only once it is whole. A virus scanner may hold it for a moment.
static BOOL end_file(INT_PTR stream)
{
    close_stream(stream);
    if (trouble) return FALSE;
    for (int tries = 1; !MoveFileExW(draft.text, path.text, MOVEFILE_REPLACE_EXISTING); tries++) {
        if (tries == 100) {
            trouble = GetLastError();
            return FALSE;
        }
        Sleep(100);
    }
    return TRUE;
}

static FNFDINOTIFY(on_cabinet)
{
    if (fdint == fdintCOPY_FILE) return begin_file(pfdin->psz1, pfdin->cb);
    if (fdint == fdintCLOSE_FILE_INFO) return end_file(pfdin->hf);
    return fdint == fdintNEXT_CABINET ? -1 : 0;
}

// Whether the cache has every file, after writing those that it lacked if `is_unpacking`.
static BOOL walk_cabinet(void)
{
    // Not from this program's own folder, which may be full of strangers' downloads.
    HMODULE library = LoadLibraryExW(L"cabinet.dll", NULL, LOAD_LIBRARY_SEARCH_SYSTEM32);
    if (!library) FAIL(L"cannot load Windows' cabinet.dll: ", reason(GetLastError()));
#define FROM_LIBRARY(name) ((__typeof__(name) *)(void *)GetProcAddress(library, #name))
    ERF error;
    HFDI reader = FROM_LIBRARY(FDICreate)(allocate, release, open_cabinet, read_cabinet, write_file,
                                          close_stream, seek_cabinet, cpuUNKNOWN, &error);
    char name[] = "denet.cab", place[] = "";
    BOOL is_whole = FROM_LIBRARY(FDICopy)(reader, name, place, 0, on_cabinet, NULL, NULL);
    FROM_LIBRARY(FDIDestroy)(reader);
    return is_whole;
}

// Sets `folder` to a whole copy under `cache`, or `trouble` to why there can be none.
static BOOL prepare(const wchar_t *cache)
{
    SET(path, cache, L"\\programs");
    if (!GetFullPathNameW(path.text, LONGEST, programs.text, NULL)) {
        trouble = GetLastError();
        return FALSE;
    }
    is_unpacking = FALSE;
    if (walk_cabinet()) return TRUE;
    if (RtlComputeCrc32(0, cabinet, seal.size) != seal.crc32) FAIL(DAMAGED);

    // One start unpacks while any others wait. Windows drops the lock if its holder dies.
    HANDLE lock = create_file(SET(path, programs.text, L"\\lock"), OPEN_ALWAYS);
    if (lock == INVALID_HANDLE_VALUE) return FALSE;
    if (is_console(GetStdHandle(STD_ERROR_HANDLE))) say(L"denet: unpacking, this once...\n");
    OVERLAPPED from_start = { 0 };
    LockFileEx(lock, LOCKFILE_EXCLUSIVE_LOCK, 0, 1, 0, &from_start);
    is_unpacking = TRUE;
    trouble = 0;
    BOOL is_whole = walk_cabinet() && !trouble;
    if (!is_whole) DeleteFileW(draft.text);
    UnlockFileEx(lock, 0, 1, 0, &from_start);
    CloseHandle(lock);
    if (!is_whole && !trouble) FAIL(L"Windows cannot read the archive in this file\n");
    return is_whole;
}

// The folder that support/cache.ts chooses. It is empty if there is none.
static const wchar_t *cache_folder(void)
{
    static Text cache;
    static const wchar_t *const choices[][2] = {
        { L"DENET_CACHE", L"" },
        { L"LOCALAPPDATA", L"\\denet" },
        { L"USERPROFILE", L"\\AppData\\Local\\denet" },
    };
    for (size_t i = 0; i < ARRAYSIZE(choices); i++)
        if (GetEnvironmentVariableW(choices[i][0], path.text, LONGEST))
            return SET(cache, path.text, choices[i][1]);
    return L"";
}

static void unpack(void)
{
    const wchar_t *cache = cache_folder();
    if (*cache && prepare(cache)) return;
    DWORD first_trouble = trouble;
    static Text spare;
    if (GetTempPathW(LONGEST, path.text) && prepare(SET(spare, path.text, L"denet"))) return;
    FAIL(L"cannot unpack itself into ", *cache ? cache : spare.text, L": ",
         reason(*cache ? first_trouble : trouble),
         L"Set DENET_CACHE to a folder with 250 MB free.\n");
}

// Running

// Deno shares the console, so it hears Ctrl-C itself, and may have statistics to print.
static BOOL WINAPI ignore_interrupt(DWORD event) { return TRUE; }

// Deno ends if this process is killed, but a browser that Deno opened does not.
static void tie_to_us(HANDLE process)
{
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {
        .BasicLimitInformation.LimitFlags =
            JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_SILENT_BREAKAWAY_OK,
    };
    HANDLE job = CreateJobObjectW(NULL, NULL);
    if (SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits))
        AssignProcessToJobObject(job, process);
}

static HANDLE inherited(DWORD which)
{
    HANDLE stream = GetStdHandle(which);
    SetHandleInformation(stream, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
    return stream;
}

static DWORD run_deno(void)
{
    SetEnvironmentVariableW(L"DENO_DIR", SET(path, folder.text, L"\\deno-cache"));
    SetEnvironmentVariableW(L"DENO_NO_UPDATE_CHECK", L"1");
    SET(path, folder.text, L"\\deno.exe");
    // The user's words go on as they came, so no quoting can change them.
    SET(command, L"\"", path.text, L"\" run -A \"", folder.text, L"\\cli.ts\" ", arguments());
    if (command.length == LONGEST - 1) FAIL(L"the command line is too long for Windows\n");

    STARTUPINFOW startup = {
        .cb = sizeof startup,
        .dwFlags = STARTF_USESTDHANDLES,
        .hStdInput = inherited(STD_INPUT_HANDLE),
        .hStdOutput = inherited(STD_OUTPUT_HANDLE),
        .hStdError = inherited(STD_ERROR_HANDLE),
    };
    PROCESS_INFORMATION deno;
    SetConsoleCtrlHandler(ignore_interrupt, TRUE);
    if (!CreateProcessW(path.text, command.text, NULL, NULL, TRUE, CREATE_SUSPENDED, NULL, NULL,
                        &startup, &deno))
        FAIL(L"cannot start ", path.text, L": ", reason(GetLastError()),
             L"If programs may not run from there, set DENET_CACHE to a folder where they may.\n");
    tie_to_us(deno.hProcess);
    ResumeThread(deno.hThread);
    DWORD status = 1;
    WaitForSingleObject(deno.hProcess, INFINITE);
    GetExitCodeProcess(deno.hProcess, &status);
    return status;
}

// The entry point. With none of the compiler's start-up code, the file is ours alone.
void start(void)
{
    find_cabinet();
    unpack();
    leave(run_deno());
}
