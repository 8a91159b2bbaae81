#include "files/formats/heif_file.h"

#include "base/handle.h"

#include <libheif/heif.h>

#include <algorithm>

namespace phasor::io {
namespace {

using Pixels = Handle<heif_image, heif_image_release>;

void check(const heif_error& error) {
    if (error.code != heif_error_Ok)
        throw std::runtime_error(std::string("cannot be decoded: ") + error.message);
}

Pixels decode_image(const heif_image_handle* handle, size_t file_bytes, heif_colorspace space, heif_chroma chroma) {
    require_credible(uint64_t(heif_image_handle_get_width(handle)), uint64_t(heif_image_handle_get_height(handle)), 3,
                     file_bytes);
    heif_image* image = nullptr;
    check(heif_decode_image(handle, &image, space, chroma, nullptr));
    return Pixels(image);
}

Decoded read_plane(const Pixels& image, heif_channel channel, int channels) {
    int stride = 0;
    const uint8_t* rows = heif_image_get_plane_readonly(image.get(), channel, &stride);
    const int bits = heif_image_get_bits_per_pixel_range(image.get(), channel);
    if (!rows || bits < 1 || bits > 16)
        throw std::runtime_error("has samples of a kind that cannot be read");
    Decoded plane{heif_image_get_width(image.get(), channel), heif_image_get_height(image.get(), channel), channels,
                  bits > 8 ? Provenance::Samples::uint16 : Provenance::Samples::uint8};
    plane.values.reserve(size_t(plane.width) * size_t(plane.height) * size_t(channels));
    for (int y = 0; y < plane.height; ++y, rows += stride)
        for (int i = 0; i < plane.width * channels; ++i)
            plane.values.push_back(float(bits > 8 ? rows[2 * i] | rows[2 * i + 1] << 8 : rows[i]) /
                                   float((1 << bits) - 1));
    return plane;
}

/// After the depth representation information of ITU-T H.265, annex G: in every type, black is the far end.
/// With none, a value is taken as disparity.
double distance_at(double value, const heif_depth_representation_info* info) {
    const bool has_distances = info && info->has_z_near && info->has_z_far;
    if (has_distances && info->depth_representation_type == heif_depth_representation_type_uniform_Z)
        return std::lerp(info->z_far, info->z_near, value);
    if (has_distances && info->depth_representation_type == heif_depth_representation_type_uniform_inverse_Z)
        return 1 / std::lerp(1 / info->z_far, 1 / info->z_near, value);
    return 1 / std::max(info && info->has_d_min && info->has_d_max ? std::lerp(info->d_min, info->d_max, value) : value,
                        0.0);
}

} // namespace

bool is_heif(Bytes bytes) {
    constexpr Bytes brands[] = {"heic", "heix", "heim", "heis", "mif1", "mif2", "avif"};
    return bytes.size() >= 12 && bytes.substr(4, 4) == "ftyp" && std::ranges::count(brands, bytes.substr(8, 4)) > 0;
}

HeifFile::HeifFile(Bytes bytes) : file_bytes_(bytes.size()) {
    static const heif_error plugins = heif_init(nullptr);
    check(plugins);
    context_.reset(heif_context_alloc(), heif_context_free);
    check(heif_context_read_from_memory_without_copy(context_.get(), bytes.data(), bytes.size(), nullptr));
    heif_image_handle* primary = nullptr;
    check(heif_context_get_primary_image_handle(context_.get(), &primary));
    primary_.reset(primary, heif_image_handle_release);
}

Decoded HeifFile::decode() const {
    const bool alpha = heif_image_handle_has_alpha_channel(primary_.get()) != 0;
    const heif_chroma narrow = alpha ? heif_chroma_interleaved_RGBA : heif_chroma_interleaved_RGB;
    const heif_chroma wide = alpha ? heif_chroma_interleaved_RRGGBBAA_LE : heif_chroma_interleaved_RRGGBB_LE;
    const Pixels image = decode_image(primary_.get(), file_bytes_, heif_colorspace_RGB,
                                      heif_image_handle_get_luma_bits_per_pixel(primary_.get()) > 8 ? wide : narrow);
    Decoded picture = read_plane(image, heif_channel_interleaved, alpha ? 4 : 3);
    picture.premultiplied = heif_image_handle_is_premultiplied_alpha(primary_.get()) != 0;
    return picture;
}

Blocks HeifFile::blocks() const {
    const heif_image_handle* primary = primary_.get();
    std::vector<heif_item_id> ids(size_t(heif_image_handle_get_number_of_metadata_blocks(primary, nullptr)));
    heif_image_handle_get_list_of_metadata_block_IDs(primary, nullptr, ids.data(), int(ids.size()));
    Blocks blocks;
    for (const heif_item_id id : ids) {
        std::string data(heif_image_handle_get_metadata_size(primary, id), '\0');
        check(heif_image_handle_get_metadata(primary, id, data.data()));
        // EXIF begins with the number of bytes to skip.
        if (Bytes(heif_image_handle_get_metadata_type(primary, id)) == "Exif")
            blocks.exif = data.erase(0, size_t(4 + read_number(slice(data, 0, 4))));
        else if (Bytes(heif_image_handle_get_metadata_content_type(primary, id)) == "application/rdf+xml")
            blocks.xmp = data.substr(0, data.find('\0'));
    }
    blocks.has_more =
        heif_image_handle_get_number_of_auxiliary_images(primary, LIBHEIF_AUX_IMAGE_FILTER_OMIT_ALPHA) > 0 ||
        heif_context_get_number_of_top_level_images(context_.get()) > 1;
    return blocks;
}

ColourSpace HeifFile::colour_space() const {
    if (std::string profile(heif_image_handle_get_raw_color_profile_size(primary_.get()), '\0'); !profile.empty()) {
        check(heif_image_handle_get_raw_color_profile(primary_.get(), profile.data()));
        return ColourSpace::from_profile(std::move(profile));
    }
    heif_color_profile_nclx* points = nullptr;
    if (heif_image_handle_get_nclx_color_profile(primary_.get(), &points).code != heif_error_Ok)
        return {};
    const Handle<heif_color_profile_nclx, heif_nclx_color_profile_free> owner(points);
    return ColourSpace::from_code_points(points->color_primaries, points->transfer_characteristics);
}

std::optional<Plane> HeifFile::distances() const {
    heif_item_id id = 0;
    if (heif_image_handle_get_list_of_depth_image_IDs(primary_.get(), &id, 1) == 0)
        return std::nullopt;
    heif_image_handle* handle = nullptr;
    check(heif_image_handle_get_depth_image_handle(primary_.get(), id, &handle));
    const Handle<const heif_image_handle, heif_image_handle_release> handle_owner(handle);
    const heif_depth_representation_info* info = nullptr;
    heif_image_handle_get_depth_image_representation_info(handle, id, &info);
    const Handle<const heif_depth_representation_info, heif_depth_representation_info_free> info_owner(info);

    const Pixels image = decode_image(handle, file_bytes_, heif_colorspace_undefined, heif_chroma_undefined);
    const Decoded stored =
        read_plane(image, heif_image_has_channel(image.get(), heif_channel_Y) ? heif_channel_Y : heif_channel_G, 1);
    Plane distances(stored.width, stored.height);
    std::ranges::transform(stored.values, distances.values.begin(),
                           [&](float value) { return float(distance_at(value, info)); });
    return distances;
}

} // namespace phasor::io
