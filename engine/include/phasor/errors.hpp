// For back ends in C++, and for the core: failures travel as exceptions inside, and no exception passes an entry point.
#pragma once

#include <phasor/plan.h>

#include <cstdio>
#include <cstring>
#include <stdexcept>
#include <string>

namespace phasor {

struct Error : std::runtime_error {
    Error(phasor_result code, const std::string& message) : std::runtime_error(message), result(code) {}
    phasor_result result;
};

inline void require(bool condition, const char* message) {
    if (!condition)
        throw Error(PHASOR_ERROR_INVALID_ARGUMENT, message);
}

inline void require_within(const char* name, double value, double low, double high) {
    if (value >= low && value <= high)
        return;
    char message[160];
    std::snprintf(message, sizeof message, "%s is %g, but must be from %g to %g", name, value, low, high);
    throw Error(PHASOR_ERROR_INVALID_ARGUMENT, message);
}

/// A C caller can put any number in an enum, which C++ may not load as one.
template <typename Enum>
int32_t number_in(const Enum& value) {
    int32_t number = 0;
    static_assert(sizeof value == sizeof number);
    std::memcpy(&number, &value, sizeof number);
    return number;
}

/// A caller's struct, once it is known to be of this version.
template <typename T>
T& checked(T* given, const char* name) {
    if (given && given->struct_size == sizeof(T))
        return *given;
    throw Error(PHASOR_ERROR_INVALID_ARGUMENT,
                name + std::string(given ? " has a wrong struct_size; start it from PHASOR_DEFAULTS, and rebuild your "
                                           "program with the headers of this version of Phasor"
                                         : " is null"));
}

/// The body of a phasor_*_defaults function. A struct of another version keeps its size, which checked() then refuses.
template <typename T>
void write_defaults(T* into, uint32_t struct_size, T defaults) noexcept {
    defaults.struct_size = struct_size;
    if (into)
        std::memcpy(into, &defaults, struct_size < sizeof(T) ? struct_size : sizeof(T));
}

/// Turns what `body` throws into a result, with its message in phasor_last_error.
template <typename Body>
phasor_result guarded(Body body) noexcept {
    try {
        body();
        return PHASOR_OK;
    } catch (const Error& error) {
        return phasor_report_failure(error.result, error.what());
    } catch (const std::bad_alloc&) {
        return phasor_report_failure(PHASOR_ERROR_OUT_OF_MEMORY, "the host has too little memory");
    } catch (...) {
        return phasor_report_failure(PHASOR_ERROR_INVALID_ARGUMENT, "a callback threw an exception");
    }
}

/// Throws what an entry point has just reported, if it failed.
inline void pass_on(phasor_result result) {
    if (result != PHASOR_OK)
        throw Error(result, phasor_last_error());
}

} // namespace phasor
