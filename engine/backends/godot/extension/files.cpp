#include "backends/godot/extension/core.h"
#include "saved/settings_file.h"

namespace phasor::godot {
namespace {

Variant numbers_of(const std::optional<io::KernelFile>& file) {
    const std::vector components = file ? file->kernel.components : std::vector<kernel::Component>();
    return Variant::of_bytes(components.data(), components.size() * sizeof(kernel::Component));
}

Variant describe_settings(io::SettingsFile file) {
    const std::vector<io::Field> fields = io::fields_of(file);
    const auto describe_field = [&](const io::Field& field) {
        return Variant::dictionary(
            {{"key", field.key.c_str()}, {"value", field.get()}, {"is_stated", file.stated.contains(field.key)}});
    };
    return Variant::dictionary({{"kernel", numbers_of(file.kernel)},
                                {"fields", Variant::list(std::span(fields), describe_field)},
                                {"frame_height", file.frame_height},
                                {"aperture_image", file.aperture_path.generic_string().c_str()}});
}

} // namespace

Variant read_file(Core&, Arguments arguments) try {
    const std::string text = arguments[0]->text();
    return io::holds_only_kernel(text) ? Variant::dictionary({{"kernel", numbers_of(io::parse_kernel(text))}})
                                       : describe_settings(io::parse_settings(text));
} catch (const std::runtime_error& fault) {
    throw Error(PHASOR_ERROR_INVALID_ARGUMENT, fault.what());
}

} // namespace phasor::godot
