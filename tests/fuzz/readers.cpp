// libFuzzer's entry: any bytes either read as a usable value or fail with std::runtime_error.
#include "demo/scene.h"
#include "io/channels.h"
#include "io/settings.h"

#include <algorithm>
#include <fstream>

using namespace phasor;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    const std::string text = io::decode_text({reinterpret_cast<const char*>(data), size});
    const auto attempt = [](const auto& read) {
        try {
            if (!read())
                std::abort();
        } catch (const std::runtime_error&) {
            return;
        }
    };
    attempt([&] { return kernel::measure_shape(io::parse_kernel(text).kernel).half_radius > 0; });
    attempt([&] { return !io::format_settings(io::parse_settings(text)).empty(); });
    attempt([&] { return std::isfinite(io::parse_profile(text)(0.37)); });
    attempt([&] { return io::find_depth({text, text.substr(text.size() / 2)}, "", false) < 2; });
    if (text.find("asset") != std::string::npos)
        attempt([&] {
            std::ofstream("fuzzed.gltf", std::ios::binary)
                .write(reinterpret_cast<const char*>(data), std::streamsize(size));
            const demo::Scene scene = demo::load_gltf("fuzzed.gltf");
            return std::ranges::max(scene.indices) < scene.vertices.size();
        });
    return 0;
}
