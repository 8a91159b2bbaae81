// The quad's pixels as seen from a light. Lengths are in radii, which makes a disc round whatever the squeeze.
//
// Along the line from the light to a pixel, the disc is smoothed by a box with the variance of the light's own shape.
// So the discs of a tube's cells join up with no seam, and its rim stays crisp along its sides.
struct View {
    vec4 x, y;
    vec3 box;         // The square of that box's width on a line (x, y) is dot(box, (x², y², 2 x y)).
    vec2 pixel_size;
};

// The quad's first pixel lies at `offset` from the light.
View view_from(Light light, float radius, vec2 offset) {
    vec2 scale = 1 / (abs(radius) * u.aperture_scale);
    vec3 box = (vec3(RIM * RIM, RIM * RIM, 0) + 12 * light.covariance) * scale.xyx * scale.xyy;
    const float WIDEST_BOX = 2;
    box *= min(WIDEST_BOX * WIDEST_BOX / (box.x + box.y), 1);
    // The nudge keeps a pixel at the very centre from having no direction.
    return View((offset.x + vec4(0, 1, 0, 1)) * scale.x + 1e-6, (offset.y + vec4(0, 0, 1, 1)) * scale.y, box, scale);
}

// A level of 1 stands for this share of the light's energy. Smoothing along the radius adds the box's mean variance to
// the area, times the level at the centre.
float share_for_level(View view) {
    return view.pixel_size.x * view.pixel_size.y /
           (PI * (u.light_area + u.light_centre * (view.box.x + view.box.y) / 24));
}
