// libFuzzer's entry: any bytes either read as a usable value or fail with std::runtime_error.
#include "apps/settings/settings.h"
#include "files/formats/channels.h"
#include "files/formats/numpy_file.h"
#include "files/metadata/exif.h"
#include "files/metadata/fields.h"
#include "files/metadata/inner_depth.h"
#include "files/metadata/jpeg_segments.h"
#include "files/metadata/png_chunks.h"
#include "files/metadata/webp_chunks.h"
#include "files/metadata/xmp.h"
#include "files/models/importer.h"

#include <algorithm>
#include <fstream>

using namespace phasor;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    const std::string bytes(reinterpret_cast<const char*>(data), size);
    const std::string text = io::decode_text(bytes);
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
    attempt([&] {
        const io::Decoded array = io::decode_numpy(bytes);
        return std::ssize(array.values) == int64_t{array.width} * array.height * array.channels;
    });
    attempt([&] { return std::isfinite(io::find_inner_depth(bytes).value_or(io::InnerDepth()).at_one); });
    attempt([&] { return io::with_jpeg_blocks(bytes, io::read_jpeg_blocks(bytes)).size() >= 2; });
    attempt([&] { return io::read_webp_blocks(bytes).exif.size() <= size; });
    attempt([&] {
        const io::Blocks blocks = io::read_png_blocks(bytes);
        return io::is_png(io::with_png_blocks(bytes, blocks)) &&
               std::isfinite(io::png_colour_space(blocks.colour).value_or(io::ColourSpace()).decode(0, 0.5f));
    });
    attempt([&] {
        return !io::is_jpeg(bytes) || io::jpeg_for_decoder(bytes).size() + io::jpeg_trailer(bytes).size() <= size;
    });
    attempt([&] { return io::png_for_decoder(bytes).size() <= size; });
    attempt([&] { return io::with_tiff_blocks(bytes, io::read_tiff_blocks(bytes)).size() >= size; });
    attempt([&] {
        io::Blocks blocks{.xmp = bytes};
        return io::xmp_structures(io::make_blocks(io::read_fields(blocks)).xmp, io::google_depth_space).empty();
    });
    if (text.find("asset") != std::string::npos)
        attempt([&] {
            std::ofstream("fuzzed.gltf", std::ios::binary) << bytes;
            const demo::Scene scene = demo::load_gltf("fuzzed.gltf");
            return std::ranges::max(scene.indices) < scene.vertices.size();
        });
    return 0;
}
