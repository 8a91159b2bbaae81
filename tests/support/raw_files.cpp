#include "support/raw_files.h"

#include "base/bytes.h"

#include <lcms2.h>

#include <stdexcept>

namespace phasor::test {
namespace {

std::string save_and_close(cmsHPROFILE profile) {
    cmsUInt32Number size = 0;
    cmsSaveProfileToMem(profile, nullptr, &size);
    std::string bytes(size, '\0');
    cmsSaveProfileToMem(profile, bytes.data(), &size);
    cmsCloseProfile(profile);
    return bytes;
}

} // namespace

OIIO::ImageSpec header_for(int width, int height, std::vector<std::string> names, OIIO::TypeDesc type) {
    OIIO::ImageSpec spec(width, height, int(names.size()), type);
    spec.channelnames = std::move(names);
    spec.alpha_channel = spec.channelindex("A");
    return spec;
}

void write_raw(const std::string& name, const OIIO::ImageSpec& spec, const std::vector<float>& samples) {
    const auto output = OIIO::ImageOutput::create(name);
    if (!output->open(name, spec) || !output->write_image(OIIO::TypeFloat, samples.data()) || !output->close())
        throw std::logic_error(output->geterror());
}

void write_raw(const std::string& name, const OIIO::ImageSpec& spec,
               const std::function<float(int, int, int)>& sample) {
    std::vector<float> samples;
    for (int y = spec.y; y < spec.y + spec.height; ++y)
        for (int x = spec.x; x < spec.x + spec.width; ++x)
            for (int c = 0; c < spec.nchannels; ++c)
                samples.push_back(sample(x, y, c));
    write_raw(name, spec, samples);
}

void write_parts(const std::string& name, const std::vector<OIIO::ImageSpec>& parts,
                 const std::function<float(int, int, int, int)>& sample) {
    const auto output = OIIO::ImageOutput::create(name);
    bool done = output->open(name, int(parts.size()), parts.data());
    for (int part = 0; part < int(parts.size()) && done; ++part) {
        const OIIO::ImageSpec& spec = parts[size_t(part)];
        std::vector<float> samples;
        for (int i = 0; i < spec.width * spec.height * spec.nchannels; ++i)
            samples.push_back(
                sample(part, i / spec.nchannels % spec.width, i / spec.nchannels / spec.width, i % spec.nchannels));
        done = (part == 0 || output->open(name, spec, OIIO::ImageOutput::AppendSubimage)) &&
               output->write_image(OIIO::TypeFloat, samples.data());
    }
    if (!done || !output->close())
        throw std::logic_error(output->geterror());
}

float RawImage::at(int x, int y, const std::string& channel) const {
    if (!spec.roi().contains(x, y))
        return 0;
    const size_t pixel = size_t(y - spec.y) * size_t(spec.width) + size_t(x - spec.x);
    return spec.channelindex(channel) < 0
               ? NAN
               : samples.at(pixel * size_t(spec.nchannels) + size_t(spec.channelindex(channel)));
}

std::string RawImage::profile() const {
    const OIIO::ParamValue* found = spec.find_attribute("ICCProfile");
    return found ? std::string(static_cast<const char*>(found->data()), size_t(found->datasize())) : "";
}

RawImage read_raw(const std::string& name, int part) {
    const auto input = OIIO::ImageInput::open(name);
    if (!input || !input->seek_subimage(part, 0))
        throw std::logic_error("cannot read " + name + OIIO::geterror());
    RawImage image{input->spec()};
    image.samples.resize(image.spec.image_pixels() * size_t(image.spec.nchannels));
    if (!input->read_image(part, 0, 0, image.spec.nchannels, OIIO::TypeFloat, image.samples.data()))
        throw std::logic_error(input->geterror());
    return image;
}

std::string make_profile(const io::Chromaticities& xy, double gamma) {
    const cmsCIExyY white{xy[6], xy[7], 1};
    const cmsCIExyYTRIPLE primaries{{xy[0], xy[1], 1}, {xy[2], xy[3], 1}, {xy[4], xy[5], 1}};
    cmsToneCurve* curve = cmsBuildGamma(nullptr, gamma);
    const std::array curves{curve, curve, curve};
    cmsHPROFILE profile = cmsCreateRGBProfile(&white, &primaries, curves.data());
    cmsFreeToneCurve(curve);
    return save_and_close(profile);
}

std::string tabulate_profile(const std::string& profile) {
    cmsHPROFILE from = cmsOpenProfileFromMem(profile.data(), cmsUInt32Number(profile.size()));
    cmsHPROFILE lab = cmsCreateLab4Profile(nullptr);
    cmsHTRANSFORM transform =
        cmsCreateTransform(from, TYPE_RGB_16, lab, TYPE_Lab_16, INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_FORCE_CLUT);
    cmsHPROFILE table = cmsTransform2DeviceLink(transform, 4.3, cmsFLAGS_GUESSDEVICECLASS | cmsFLAGS_FORCE_CLUT);
    cmsDeleteTransform(transform);
    cmsCloseProfile(lab);
    cmsCloseProfile(from);
    return save_and_close(table);
}

void set_profile(OIIO::ImageSpec& spec, const std::string& profile) {
    spec.attribute("ICCProfile", {OIIO::TypeDesc::UINT8, int(profile.size())}, profile.data());
}

std::string with_segment(std::string jpeg, int marker, const std::string& data) {
    const size_t length = data.size() + 2;
    return jpeg.insert(2, std::string{'\xff', char(marker), char(length >> 8), char(length & 255)} + data);
}

std::string with_chunk(std::string png, const std::string& kind, const std::string& data) {
    uint32_t sum = UINT32_MAX;
    for (const unsigned char byte : kind + data) {
        sum ^= byte;
        for (int bit = 0; bit < 8; ++bit)
            sum = sum >> 1 ^ (sum % 2 ? 0xedb88320 : 0);
    }
    return png.insert(33, io::write_number(data.size(), 4) + kind + data + io::write_number(~sum, 4));
}

std::string xmp_packet(const std::string& attributes, const std::string& content) {
    return "<x:xmpmeta xmlns:x='adobe:ns:meta/'><rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>"
           "<rdf:Description " +
           attributes + ">" + content + "</rdf:Description></rdf:RDF></x:xmpmeta>";
}

} // namespace phasor::test
