#include "files/metadata/xmp.h"

#include <OpenImageIO/strutil.h>
#include <pugixml.hpp>

#include <sstream>

namespace phasor::io {
namespace {

constexpr std::pair<const char*, const char*> usual_prefixes[] = {
    {"rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"},
    {"dc", "http://purl.org/dc/elements/1.1/"},
    {"xmp", "http://ns.adobe.com/xap/1.0/"},
    {"xmpRights", "http://ns.adobe.com/xap/1.0/rights/"},
    {"photoshop", "http://ns.adobe.com/photoshop/1.0/"},
    {"exif", "http://ns.adobe.com/exif/1.0/"},
    {"Iptc4xmpCore", "http://iptc.org/std/Iptc4xmpCore/1.0/xmlns/"}};

struct Property {
    Bytes space, name, value;
};

/// Writers differ on whether a namespace ends in a slash.
bool is_same_space(Bytes one, Bytes other) {
    return one.substr(0, one.find_last_not_of('/') + 1) == other.substr(0, other.find_last_not_of('/') + 1);
}

/// The namespaces that the elements met so far have declared.
class Prefixes {
public:
    void learn(pugi::xml_node node) {
        constexpr Bytes declaration = "xmlns:";
        for (const pugi::xml_attribute attribute : node.attributes())
            if (const Bytes name = attribute.name(); name.starts_with(declaration))
                spaces_[name.substr(declaration.size())] = attribute.value();
    }

    /// Its space is empty if the name has no known prefix.
    Property resolve(Bytes name, Bytes value) const {
        const size_t colon = name.find(':');
        const auto space = spaces_.find(name.substr(0, colon));
        return {colon != Bytes::npos && space != spaces_.end() ? space->second : Bytes(), name.substr(colon + 1),
                value};
    }

private:
    std::map<Bytes, Bytes> spaces_;
};

bool load(pugi::xml_document& document, Bytes xmp) {
    return document.load_buffer(xmp.data(), xmp.size(), pugi::parse_default, pugi::encoding_utf8);
}

} // namespace

std::vector<Properties> xmp_structures(Bytes xmp, Bytes space) {
    pugi::xml_document document;
    if (!load(document, xmp))
        return {};
    std::vector<Properties> structures;
    std::map<pugi::xml_node, size_t> places;
    const auto add = [&](pugi::xml_node owner, const Property& property) {
        if (!is_same_space(property.space, space))
            return;
        const auto [place, is_new] = places.try_emplace(owner, structures.size());
        if (is_new)
            structures.emplace_back();
        structures[place->second][std::string(property.name)] = property.value;
    };
    Prefixes prefixes;
    // The search never succeeds. It serves to visit every node without recursion.
    document.find_node([&](pugi::xml_node node) {
        prefixes.learn(node);
        add(node.parent(), prefixes.resolve(node.name(), node.child_value()));
        for (const pugi::xml_attribute attribute : node.attributes())
            add(node, prefixes.resolve(attribute.name(), attribute.value()));
        return false;
    });
    return structures;
}

Properties xmp_properties(Bytes xmp, Bytes space) {
    Properties all;
    for (Properties& structure : xmp_structures(xmp, space))
        all.merge(structure);
    return all;
}

std::vector<XmpField> read_xmp_fields(Bytes xmp) {
    pugi::xml_document document;
    load(document, xmp);
    const pugi::xml_node root =
        document.find_node([](pugi::xml_node node) { return Bytes(node.name()).ends_with(":RDF"); });
    Prefixes prefixes;
    std::vector<XmpField> fields;
    const auto add = [&](Bytes name, std::string text) {
        const Property property = prefixes.resolve(name, {});
        if (property.space.empty() || name.starts_with("rdf:"))
            return;
        fields.push_back({"", std::move(text)});
        for (const auto& [prefix, space] : usual_prefixes)
            if (is_same_space(property.space, space))
                fields.back().name = prefix + (":" + std::string(property.name));
    };
    prefixes.learn(root.parent());
    prefixes.learn(root);
    for (const pugi::xml_node description : root.children()) {
        prefixes.learn(description);
        for (const pugi::xml_attribute attribute : description.attributes())
            add(attribute.name(), attribute.value());
        for (const pugi::xml_node element : description.children()) {
            prefixes.learn(element);
            std::string text = element.child_value();
            // Of a text in several languages, the first is the default.
            for (const pugi::xml_node item : element.first_child().children())
                if (text.empty() || !item.attribute("xml:lang"))
                    text.append(text.empty() ? "" : "; ").append(item.child_value());
            add(element.name(), std::move(text));
        }
    }
    return fields;
}

std::string make_xmp(const std::vector<XmpField>& fields) {
    if (fields.empty())
        return {};
    using Shape = XmpField::Shape;
    pugi::xml_document document;
    pugi::xml_node packet = document.append_child("x:xmpmeta");
    packet.append_attribute("xmlns:x") = "adobe:ns:meta/";
    pugi::xml_node root = packet.append_child("rdf:RDF");
    for (const auto& [prefix, space] : usual_prefixes)
        root.append_attribute(("xmlns:" + std::string(prefix)).c_str()) = space;
    pugi::xml_node description = root.append_child("rdf:Description");
    description.append_attribute("rdf:about") = "";
    for (const auto& [name, text, shape] : fields) {
        pugi::xml_node element = description.append_child(name.c_str());
        if (shape == Shape::text) {
            element.text() = text.c_str();
        } else if (shape == Shape::languages) {
            pugi::xml_node item = element.append_child("rdf:Alt").append_child("rdf:li");
            item.append_attribute("xml:lang") = "x-default";
            item.text() = text.c_str();
        } else {
            pugi::xml_node list = element.append_child(shape == Shape::set ? "rdf:Bag" : "rdf:Seq");
            for (const std::string& item : OIIO::Strutil::splits(text, "; "))
                list.append_child("rdf:li").text() = item.c_str();
        }
    }
    std::ostringstream xmp;
    xmp << "<?xpacket begin='\xef\xbb\xbf' id='W5M0MpCehiHzreSzNTczkc9d'?>"; // The standard fixes this id.
    document.save(xmp, "", pugi::format_raw | pugi::format_no_declaration);
    xmp << "<?xpacket end='w'?>";
    return xmp.str();
}

} // namespace phasor::io
