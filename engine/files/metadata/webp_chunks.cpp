#include "files/metadata/webp_chunks.h"

#include "base/image/image.h"

namespace phasor::io {

bool is_webp(Bytes bytes) {
    return bytes.starts_with("RIFF") && bytes.size() >= 12 && bytes.substr(8, 4) == "WEBP";
}

void require_credible_webp(Bytes webp) {
    const auto side = [&](size_t at, int shift, int bits) {
        return read_number(slice(webp, at, size_t(shift + bits + 7) / 8), ByteOrder::little) >> shift &
               ((1u << bits) - 1);
    };
    if (const Bytes kind = slice(webp, 12, 4); kind == "VP8X")
        require_credible(side(24, 0, 24) + 1, side(27, 0, 24) + 1, 4, webp.size());
    else if (kind == "VP8L")
        require_credible(side(21, 0, 14) + 1, side(21, 14, 14) + 1, 4, webp.size());
    else
        require_credible(side(26, 0, 14), side(28, 0, 14), 3, webp.size());
}

Blocks read_webp_blocks(Bytes webp) {
    Blocks blocks;
    for (size_t at = 12; at + 8 <= webp.size();) {
        const Bytes kind = slice(webp, at, 4);
        const Bytes data = slice(webp, at + 8, read_number(slice(webp, at + 4, 4), ByteOrder::little));
        if (kind == "EXIF") // Some writers keep the label that it has in a JPEG file.
            blocks.exif = data.starts_with("Exif") ? slice(data, 6, data.size() - 6) : data;
        else if (kind == "XMP ")
            blocks.xmp = data;
        else if (kind == "ICCP")
            blocks.profile = data;
        else if (!kind.starts_with("VP8") && kind != "ALPH")
            blocks.has_more = true;
        at += 8 + data.size() + data.size() % 2;
    }
    return blocks;
}

} // namespace phasor::io
