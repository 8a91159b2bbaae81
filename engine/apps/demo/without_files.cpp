// Takes the place of engine/files in a demo that is built without it. That one opens no picture and no model, and saves
// screenshots as PNG.
#include "files/depth/sheet_file.h"
#include "files/formats/aperture_file.h"
#include "files/formats/image_file.h"
#include "files/models/importer.h"

#include <stb_image_write.h>

namespace phasor {
namespace {

[[noreturn]] void refuse(const io::Path& path, const std::string& what) {
    throw io::file_error(path, "this demo was built without its optional part for files, so it " + what);
}

} // namespace

demo::Scene demo::load_gltf(const io::Path& path) {
    refuse(path, "opens no model");
}

io::Still io::read_still(const Path& colour, const DepthSource&, const Path&) {
    refuse(colour, "opens no picture");
}

bool io::looks_like_map(const Path& path) {
    refuse(path, "opens no picture");
}

std::shared_ptr<const phasor_aperture_image> io::read_aperture(const Path& path) {
    refuse(path, "opens no picture");
}

void io::require_writable_image(const Path& path, const Inputs& inputs) {
    if (extension_of(path) != ".png")
        refuse(path, "saves only PNG");
    inputs.require_safe_to_write(path);
}

io::Notes io::write_image(const Path& path, Image image, const Finish&, std::vector<Image>) {
    require_writable_image(path, Inputs(std::vector<Path>()));
    std::vector<uint8_t> codes;
    for (size_t i = 0; i < image.values.size(); ++i)
        if (i % 4 != 3)
            codes.push_back(uint8_t(std::lround(255 * to_srgb(std::clamp(image.values[i], 0.0f, 1.0f)))));
    std::string bytes;
    const auto append = [](void* to, void* data, int size) {
        static_cast<std::string*>(to)->append(static_cast<const char*>(data), size_t(size));
    };
    if (!stbi_write_png_to_func(append, &bytes, image.width, image.height, 3, codes.data(), 0))
        throw std::bad_alloc();
    write_file(path, bytes);
    return {};
}

} // namespace phasor
