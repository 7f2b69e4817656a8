/* Runs netheat on the interpreter beside this program. Built with STARTER, it opens the page.
 * A batch file would not do: cmd refuses a network folder, and mangles names with & or %. */
#include <stdlib.h>
#include <wchar.h>
#include <windows.h>

#define LONGEST 32768

static int has_own_window(void)
{
    DWORD processes[2];
    return GetConsoleProcessList(processes, 2) == 1;
}

static void say(const wchar_t *text)
{
    HANDLE out = GetStdHandle(STD_ERROR_HANDLE);
    char bytes[2048];
    DWORD written;
    if (!WriteConsoleW(out, text, (DWORD)wcslen(text), &written, NULL))
        WriteFile(out, bytes, WideCharToMultiByte(CP_UTF8, 0, text, (int)wcslen(text), bytes, sizeof bytes, NULL, NULL),
                  &written, NULL);
}

/* A window that Explorer opened would close before its message could be read. */
static void keep_window_open(void)
{
    wchar_t line[8];
    DWORD length;
    if (has_own_window()) {
        say(L"\r\nНажмите Enter, чтобы закрыть окно.\r\nPress Enter to close this window.\r\n");
        ReadConsoleW(GetStdHandle(STD_INPUT_HANDLE), line, 8, &length, NULL);
    }
}

/* The arguments as they were typed, so that nothing is quoted twice. */
static const wchar_t *arguments(void)
{
    const wchar_t *rest = GetCommandLineW();
    int quoted = 0;
    for (; *rest && (quoted || *rest > L' '); rest++)
        quoted ^= *rest == L'"';
    return rest + wcsspn(rest, L" \t");
}

/* Python gets Ctrl-C too, and cleans up. */
static BOOL WINAPI leave_to_python(DWORD event)
{
    return event == CTRL_C_EVENT;
}

/* Python ends when this program does. A browser that Python started stays. */
static void tie_to_this_process(HANDLE process)
{
    HANDLE job = CreateJobObjectW(NULL, NULL);
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {0};
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_SILENT_BREAKAWAY_OK;
    SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    AssignProcessToJobObject(job, process);
}

static DWORD run_python(const wchar_t *command)
{
    static wchar_t folder[LONGEST], line[3 * LONGEST];
    STARTUPINFOW startup = {.cb = sizeof startup};
    PROCESS_INFORMATION python;
    DWORD status = 2;
    GetModuleFileNameW(NULL, folder, LONGEST);
    *wcsrchr(folder, L'\\') = 0;
    swprintf(line, 3 * LONGEST, L"\"%ls\\runtime\\python.exe\" -B -m netheat %ls %ls", folder, command, arguments());
    SetConsoleCtrlHandler(leave_to_python, TRUE);
    if (CreateProcessW(NULL, line, NULL, NULL, TRUE, CREATE_SUSPENDED, NULL, NULL, &startup, &python)) {
        tie_to_this_process(python.hProcess);
        ResumeThread(python.hThread);
        WaitForSingleObject(python.hProcess, INFINITE);
        GetExitCodeProcess(python.hProcess, &status);
        /* netheat's own statuses come with its own message. Windows' are above 0xC0000000. */
        if (status < 0xC0000000 || status == STATUS_CONTROL_C_EXIT)
            return status;
    } else {
        status = GetLastError();
    }
    swprintf(line, 3 * LONGEST,
             L"Не удалось запустить netheat (код 0x%lX). Распакуйте архив целиком («Извлечь все») и запустите\r\n"
             L"программу из полученной папки. Нужна 64-разрядная Windows 10 или новее.\r\n"
             L"netheat could not run (code 0x%lX). Unzip the whole archive (\"Extract All\") and start it\r\n"
             L"from that folder. It needs 64-bit Windows 10 or later.\r\n",
             status, status);
    say(line);
    return 2;
}

int main(void)
{
#ifdef STARTER
    const int opens_page = 1;
#else
    const int opens_page = has_own_window() && !*arguments();
#endif
    DWORD status = run_python(opens_page ? L"app" : L"");
    if (opens_page && status && status != STATUS_CONTROL_C_EXIT)
        keep_window_open();
    return (int)status;
}
