// BACKDROP: a small copy of the frame for the fill to search. Where a texel straddles a foreground's silhouette, it has
// the colour of what is behind.

struct Backdrop {
    vec4 colour;
    float radius;   // Signed, of the surface that has that colour.
    float occluder; // The size of the largest radius in front of the focus.
    float share;    // Of the texel that the surface covers.
};

// Radii are stored as roots, which keeps the small ones precise.
Packet pack_backdrop(Backdrop backdrop) {
    float root = sign(backdrop.radius) * sqrt(abs(backdrop.radius) / MAX_RADIUS);
    return Packet(backdrop.colour, to_field(root / 2 + 0.5, 0, 9) |
                                       to_field(sqrt(backdrop.occluder / MAX_RADIUS), 9, 8) |
                                       to_field(backdrop.share, 17, 5));
}

Backdrop unpack_backdrop(Packet packet) {
    vec2 roots = vec2(2 * from_field(packet.tag, 0, 9) - 1, from_field(packet.tag, 9, 8));
    vec2 radii = roots * abs(roots) * MAX_RADIUS;
    return Backdrop(packet.colour, radii.x, radii.y, from_field(packet.tag, 17, 5));
}

// A weight for guessing at hidden surfaces. A highlight beside an occluder seldom goes on behind it.
float unless_highlight(vec3 light) {
    float exposed = min(brightness(light) / WORKING_WHITE, 1e4);
    return 1 / (1 + exposed * exposed / 2);
}
