#include "apps/cli/tap_export.h"

#include "core/kernel/channels.h"

#include <iomanip>
#include <sstream>

namespace phasor::io {

std::string export_taps(const kernel::Kernel& kernel, double radius, Language language) {
    const std::vector<kernel::Channel> channels = kernel::eigen_channels(kernel, radius);
    const size_t taps = channels.at(0).horizontal.size();
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text << "/* Taps for a half-level radius of " << radius << " px, from Phasor. They sum to 1, and do not cancel.\n"
         << " * With t = table[channel * PHASOR_TAPS + abs(offset)], for offsets under PHASOR_TAPS either way:\n"
         << " *   horizontal pass, for each channel:  re += colour * t[0];  im += colour * t[1];\n"
         << " *   vertical pass, over all channels:   result += re * t[0] - im * t[1]; */\n"
         << "#define PHASOR_CHANNELS " << channels.size() << "\n#define PHASOR_TAPS " << taps << "\n"
         << std::scientific << std::setprecision(8);

    struct Syntax {
        const char *type, *extent, *open_list, *close_list, *open_pair, *close_pair;
    };
    constexpr std::array<Syntax, 3> syntaxes{{{"const vec2", "", "vec2[](", ")", "vec2(", ")"},
                                              {"static const float2", "", "{", "}", "float2(", ")"},
                                              {"static const float", "[2]", "{", "}", "{", "}"}}};
    const Syntax& syntax = syntaxes.at(size_t(language));
    const char* suffix = language == Language::glsl ? "" : "f";
    for (const bool vertical : {false, true}) {
        text << syntax.type << (vertical ? " phasor_vertical" : " phasor_horizontal")
             << "[PHASOR_CHANNELS * PHASOR_TAPS]" << syntax.extent << " = " << syntax.open_list;
        const char* separator = "\n    ";
        for (const kernel::Channel& channel : channels)
            for (const std::complex<double> tap : vertical ? channel.vertical : channel.horizontal) {
                text << separator << syntax.open_pair << float(tap.real()) << suffix << ", " << float(tap.imag())
                     << suffix << syntax.close_pair;
                separator = ",\n    ";
            }
        text << syntax.close_list << ";\n";
    }
    return text.str();
}

} // namespace phasor::io
