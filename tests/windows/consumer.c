/* Uses the zip's headers and its DLL from C. */
#include <phasor/d3d12.h>

#include <stdio.h>

int main(void) {
    PHASOR_DEFAULTS(phasor_d3d12_config, config);
    phasor_d3d12_context* context = NULL;
    if (phasor_d3d12_create(&config, &context) != PHASOR_ERROR_INVALID_ARGUMENT)
        return 1;
    puts(phasor_last_error());
    return 0;
}
