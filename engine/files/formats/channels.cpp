#include "files/formats/channels.h"

#include <algorithm>
#include <stdexcept>

namespace phasor::io {
namespace {

/// "ViewLayer.Depth.Z" has the layer "viewlayer.depth", the pass "depth" and the leaf "z".
struct Name {
    explicit Name(std::string text) {
        std::transform(text.begin(), text.end(), text.begin(), [](unsigned char c) { return char(std::tolower(c)); });
        const size_t dot = text.rfind('.');
        leaf = text.substr(dot + 1);
        layer = dot == std::string::npos ? "" : text.substr(0, dot);
        pass = layer.substr(layer.rfind('.') + 1);
        for (const char* word : {"red", "green", "blue", "alpha"})
            if (leaf == word)
                leaf.resize(1);
    }
    std::string layer, pass, leaf;
};

int find(const std::vector<Name>& names, const std::string& layer, const char* leaf) {
    const auto found =
        std::find_if(names.begin(), names.end(), [&](const Name& n) { return n.layer == layer && n.leaf == leaf; });
    return found == names.end() ? -1 : int(found - names.begin());
}

bool means_depth(const std::string& word) {
    return word == "z" || word == "disparity" || word.find("depth") != std::string::npos;
}

/// Lower is likelier; -1 is not depth.
int depth_rank(const std::vector<Name>& names, const Name& name) {
    if (name.layer.empty())
        return name.leaf == "z" ? 0 : means_depth(name.leaf) ? 1 : -1;
    if (means_depth(name.pass)) // Blender's Depth.Z, Nuke's depth.Z, Unreal's FinalImageMovieRenderQueue_WorldDepth.R
        return name.leaf == "z" || name.leaf == "r" || name.leaf == "y" || name.leaf == "v" ? 1 : -1;
    return means_depth(name.leaf) && find(names, name.layer, "x") < 0 ? 2 : -1; // Not a normal or a position.
}

std::string list(const std::vector<std::string>& names) {
    std::string text;
    for (const std::string& name : names)
        text += (text.empty() || name.empty() ? "" : ", ") + name;
    return text;
}

} // namespace

std::array<int, 4> find_colour(const std::vector<std::string>& names) {
    const std::vector<Name> parsed(names.begin(), names.end());
    std::array<int, 4> best{-1, -1, -1, -1};
    int best_rank = 3;
    for (const Name& name : parsed) {
        const std::array found{find(parsed, name.layer, "r"), find(parsed, name.layer, "g"),
                               find(parsed, name.layer, "b"), find(parsed, name.layer, "a")};
        const bool beauty = name.pass == "combined" || name.pass == "rgba" || name.pass == "rgb" ||
                            name.pass == "beauty" || name.pass == "finalimage";
        const int rank = name.layer.empty() ? 0 : beauty ? 1 : 2;
        if (std::min({found[0], found[1], found[2]}) >= 0 && rank < best_rank && !means_depth(name.pass)) {
            best = found;
            best_rank = rank;
        }
    }
    if (best[0] >= 0)
        return best;
    const int grey = names.size() == 1 ? 0 : std::max(find(parsed, "", "y"), find(parsed, "", "i"));
    if (grey < 0 || find(parsed, "", "ry") >= 0)
        throw std::runtime_error("has no R, G and B among its channels: " + list(names));
    return {grey, grey, grey, names.size() == 1 ? -1 : find(parsed, "", "a")};
}

int find_depth(const std::vector<std::string>& names, const std::string& wanted, bool only_depth) {
    if (!wanted.empty()) {
        const auto found = std::find(names.begin(), names.end(), wanted);
        if (found == names.end())
            throw std::runtime_error("has no channel '" + wanted + "'; its channels are " + list(names));
        return int(found - names.begin());
    }
    const std::vector<Name> parsed(names.begin(), names.end());
    for (int rank = 0; rank < 3; ++rank) {
        std::vector<std::string> candidates;
        for (size_t i = 0; i < names.size(); ++i)
            if (depth_rank(parsed, parsed[i]) == rank)
                candidates.push_back(names[i]);
        if (candidates.size() > 1)
            throw std::runtime_error("has several depth channels; pick one with --depth-channel: " + list(candidates));
        if (candidates.size() == 1)
            return find_depth(names, candidates[0], only_depth);
    }
    if (only_depth && std::ssize(names) - std::ranges::count(names, "") <= 4)
        return std::max({find(parsed, "", "r"), find(parsed, "", "y"), 0});
    throw std::runtime_error(std::string("has no depth channel; ") + (only_depth ? "" : "give --depth FILE, or ") +
                             "pick one with --depth-channel: " + list(names));
}

} // namespace phasor::io
