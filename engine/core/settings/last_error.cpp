#include <phasor/plan.h>

#include <cstdio>

namespace {

thread_local char last_error[256];

} // namespace

phasor_result phasor_report_failure(phasor_result result, const char* message) {
    if (message != last_error)
        std::snprintf(last_error, sizeof last_error, "%s", message ? message : "");
    return result;
}

const char* phasor_last_error() {
    return last_error;
}
