#include "apps/cli/output.h"

#include <iostream>

namespace phasor::cli {

void Output::add_to(options::Command& command) {
    command.text("-o,--output", name_, "The image to write", true);
    command.flag("--no-dither", no_dither_, "Round blurred pixels to 8 bits, although that may show bands");
    command.flag("--keep-location", keeps_location_, "Copy where the photograph was taken");
}

std::vector<std::string> Output::views_of(const io::Path& input) const {
    std::vector<std::string> views = io::read_views(input);
    return views.empty() || io::extension_of(name_) != ".exr" ? std::vector<std::string>(1) : views;
}

io::Notes save(const io::Path& path, Result result) {
    for (std::string& note :
         io::write_image(path, std::move(result.image), result.finish, std::move(result.other_views)))
        result.notes.push_back(std::move(note));
    return result.notes;
}

void NotePrinter::print(const io::Notes& notes) {
    for (const std::string& note : notes)
        if (said_.insert(note.substr(note.find(": ") + 1)).second)
            std::cerr << note << '\n';
}

} // namespace phasor::cli
