// HEIC and AVIF, through libheif. OpenImageIO gives neither their profiles nor their depth.
#pragma once

#include "base/bytes.h"
#include "files/formats/decoded.h"
#include "files/metadata/blocks.h"

#include <optional>

struct heif_context;
struct heif_image_handle;

namespace phasor::io {

bool is_heif(Bytes bytes);

/// Pictures come upright, whatever the EXIF block says. Everything throws std::runtime_error.
class HeifFile {
public:
    /// The bytes must outlive this.
    explicit HeifFile(Bytes bytes);

    Decoded decode() const;
    Blocks blocks() const;
    ColourSpace colour_space() const;
    /// At its own size, if the file has a depth map.
    std::optional<Plane> distances() const;

private:
    size_t file_bytes_;
    std::shared_ptr<heif_context> context_;
    std::shared_ptr<const heif_image_handle> primary_;
};

} // namespace phasor::io
