#include "files/formats/views.h"

#include <algorithm>

namespace phasor::io {
namespace {

struct ViewChannel {
    /// Empty for a channel that all views share.
    std::string view;
    std::string name;
};

/// A channel that names no view is of the first in its part's list. The standard puts the view just before the last
/// word of a name, and Nuke puts it first.
ViewChannel split_off_view(const StoredImage& file, int index) {
    const OIIO::ImageSpec& spec = file.spec_of(index);
    std::vector<std::string> views;
    if (const OIIO::ParamValue* listed = spec.find_attribute("multiView"))
        for (int i = 0; i < int(listed->type().numelements()); ++i)
            views.push_back(listed->get_string_indexed(i));
    else
        views = {spec.get_string_attribute("view")};
    std::vector<std::string> words = OIIO::Strutil::splits(file.names()[size_t(index)], ".");
    const auto named = std::ranges::find_first_of(words, views);
    const std::string view = named != words.end() ? *named : views.at(0);
    std::erase(words, view);
    return {view, OIIO::Strutil::join(words, ".")};
}

} // namespace

std::vector<std::string> views_in(const StoredImage& file) {
    std::vector<std::string> views;
    for (int index = 0; index < int(file.names().size()) && !file.parts()[0].deep; ++index) {
        const auto [view, name] = split_off_view(file, index);
        const std::string leaf = OIIO::Strutil::lower(name.substr(name.rfind('.') + 1));
        if (!view.empty() && (leaf == "r" || leaf == "red" || name == "Y" || name == "Z") &&
            std::ranges::count(views, view) == 0)
            views.push_back(view);
    }
    return views.size() > 1 ? views : std::vector<std::string>();
}

std::vector<std::string> names_in_view(const StoredImage& file, std::string view) {
    const std::vector<std::string> views = views_in(file);
    if (views.empty())
        return file.names();
    view = view.empty() ? views[0] : view;
    if (std::ranges::count(views, view) == 0)
        throw std::runtime_error("has no view '" + view + "'");
    std::vector<std::string> names;
    for (int index = 0; index < int(file.names().size()); ++index) {
        const ViewChannel channel = split_off_view(file, index);
        names.push_back(channel.view.empty() || channel.view == view ? channel.name : "");
    }
    return names;
}

} // namespace phasor::io
