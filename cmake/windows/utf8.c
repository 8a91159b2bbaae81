/* Before GCC 13, std::filesystem::path reads narrow text with mbrtowc, which in msvcrt.dll knows no UTF-8. The linker
 * sends those calls here. */
#include <string.h>
#include <wchar.h>
#include <windows.h>

/* A letter of two units takes two calls. The first keeps the second unit in `state`, and leaves one byte for it. */
size_t __wrap_mbrtowc(wchar_t* unit, const char* bytes, size_t count, mbstate_t* state) {
    wchar_t units[2] = {0, 0};
    memcpy(unit, state, sizeof *unit);
    size_t length = 1;
    if (*unit == 0) {
        while (length < count && (bytes[length] & 0xc0) == 0x80)
            ++length;
        if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, bytes, (int)length, units, 2))
            return (size_t)-1;
        *unit = units[0];
    }
    memcpy(state, &units[1], sizeof *unit);
    return length - (units[1] != 0);
}
