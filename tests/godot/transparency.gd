extends "cards.gd"
## Glass, particles, sprites and labels, with the materials that Godot gives them.

const ALL := Rect2i(Vector2i.ZERO, SIZE)
const BOTH: Array[Viewport.MSAA] = [Viewport.MSAA_DISABLED, Viewport.MSAA_4X]
const SKY := Color(0.2, 0.3, 0.5)


## A plain sky, and a lens that is focused at 3 m.
func _start_under_sky() -> void:
	_start_with_lens(false)
	lens.separate_transparency = true
	camera.environment.background_color = SKY.linear_to_srgb()


## A round one, which is opaque up to a radius, and fades out by 15 texels.
func _spot(opaque_radius: float) -> Texture2D:
	var image := Image.create_empty(32, 32, false, Image.FORMAT_RGBA8)
	for y: int in 32:
		for x: int in 32:
			image.set_pixel(x, y, Color(1, 1, 1, smoothstep(15.0, opaque_radius, Vector2(x - 15.5, y - 15.5).length())))
	return ImageTexture.create_from_image(image)


## A cloud that stands still, and whose particles lie from 2.7 to 3.3 m away.
func _add_particles(pixel: Vector2, colour: Color, blend: BaseMaterial3D.BlendMode) -> GPUParticles3D:
	var material := StandardMaterial3D.new()
	material.shading_mode = BaseMaterial3D.SHADING_MODE_UNSHADED
	material.transparency = BaseMaterial3D.TRANSPARENCY_ALPHA
	material.billboard_mode = BaseMaterial3D.BILLBOARD_PARTICLES
	material.blend_mode = blend
	material.albedo_color = colour
	material.albedo_texture = _spot(0.0)
	var quad := QuadMesh.new()
	quad.size = Vector2.ONE * 50.0 * _pixel_at(3.0)
	quad.material = material
	var process := ParticleProcessMaterial.new()
	process.gravity = Vector3.ZERO
	process.emission_shape = ParticleProcessMaterial.EMISSION_SHAPE_BOX
	process.emission_box_extents = Vector3(0.12, 0.15, 0.3)
	var particles := GPUParticles3D.new()
	particles.amount = 24
	particles.lifetime = 600.0
	particles.explosiveness = 1.0
	particles.use_fixed_seed = true
	particles.seed = 1
	particles.process_material = process
	particles.draw_pass_1 = quad
	particles.position = _place_of(pixel, 3.0)
	viewport.add_child(particles)
	await create_timer(0.2).timeout
	await frames(2)
	return particles


func _add_fire_and_smoke() -> void:
	await _add_particles(Vector2(70, 54), Color(0.9, 0.9, 0.9, 0.4), BaseMaterial3D.BLEND_MODE_MIX)
	await _add_particles(Vector2(170, 54), Color(1.0, 0.5, 0.1, 0.5), BaseMaterial3D.BLEND_MODE_ADD)


func _picture_without_lens() -> Image:
	lens.enabled = false
	var picture: Image = await picture_of(viewport)
	lens.enabled = true
	return picture


func test_labels_and_sprites_at_the_focus_stay_sharp_against_the_sky() -> void:
	_start_under_sky()
	var label := Label3D.new()
	label.text = "Exit"
	label.pixel_size = _pixel_at(3.0)
	label.position = _place_of(Vector2(60, 54), 3.0)
	viewport.add_child(label)
	var sprite := Sprite3D.new()
	sprite.texture = load("res://addons/phasor/phasor_lens.svg")
	sprite.pixel_size = 3.0 * _pixel_at(3.0)
	sprite.position = _place_of(Vector2(170, 54), 3.0)
	viewport.add_child(sprite)
	for msaa: Viewport.MSAA in BOTH:
		viewport.msaa_3d = msaa
		var sharp: Image = await _picture_without_lens()
		for mode: PhasorLens.FocusMode in [PhasorLens.FocusMode.DISTANCE, PhasorLens.FocusMode.AUTOMATIC]:
			lens.focus_mode = mode
			expect_near(largest_difference(await picture_of(viewport), sharp, ALL), 0.0, 0.01, "their error")
		lens.focus_mode = PhasorLens.FocusMode.DISTANCE
		lens.separate_transparency = false
		expect(largest_difference(await picture_of(viewport), sharp, ALL) > 0.4, "they can blur with the sky")
		lens.separate_transparency = true


# The wall has the sky's colour, so whatever shows of its outline is a seam.
func test_fire_and_smoke_have_no_seam_where_they_cross_an_outline() -> void:
	_start_under_sky()
	await _add_fire_and_smoke()
	_add_card(viewport, Rect2(-99, 54, 400, 200), 3.4, SKY)
	for msaa: Viewport.MSAA in BOTH:
		viewport.msaa_3d = msaa
		var sharp: Image = await _picture_without_lens()
		expect(sharp.get_pixel(70, 54).r > 0.4 and sharp.get_pixel(170, 54).r > 0.5, "both show")
		var picture: Image = await picture_of(viewport)
		keep(picture, "fire-and-smoke")
		expect_near(largest_difference(picture, sharp, ALL), 0.0, 0.02, "the error against Godot's own picture")


func test_fire_and_smoke_have_no_outline_at_a_blurred_post() -> void:
	_start_under_sky()
	await _add_fire_and_smoke()
	for x: int in [60, 160]:
		_add_card(viewport, Rect2(x, -99, 25, 300), 1.8, SKY)
	var cut: float = roughness(await _picture_without_lens(), ALL)
	for is_separate: bool in [false, true]:
		lens.separate_transparency = is_separate
		var picture: Image = await picture_of(viewport)
		keep(picture, "smoke-behind-posts-%d" % int(is_separate))
		expect_near(roughness(picture, ALL) / cut, 0.0, 0.1, "the sharpest step, as a share of the cut")


func test_every_blend_mode_gives_godots_colour() -> void:
	_start_under_sky()
	_add_card(viewport, Rect2(-99, 54, 400, 200), 3.0, SKY)
	for blend: BaseMaterial3D.BlendMode in [
		BaseMaterial3D.BLEND_MODE_MIX, BaseMaterial3D.BLEND_MODE_ADD, BaseMaterial3D.BLEND_MODE_SUB,
		BaseMaterial3D.BLEND_MODE_MUL, BaseMaterial3D.BLEND_MODE_PREMULT_ALPHA,
	]:
		var card: MeshInstance3D = _add_card(viewport, Rect2(-99, -99, 400, 300), 2.9, Color(0.1, 0.4, 0.8, 0.4))
		var material := card.material_override as StandardMaterial3D
		material.transparency = BaseMaterial3D.TRANSPARENCY_ALPHA
		material.blend_mode = blend
		var wanted: Image = await _picture_without_lens()
		expect_near(largest_difference(await picture_of(viewport), wanted, ALL), 0.0, 0.01, "mode %d's error" % blend)
		card.free()


func test_leaves_with_a_depth_prepass_blur_by_their_distance() -> void:
	_start_under_sky()
	var sprite := Sprite3D.new()
	sprite.texture = _spot(13.0)
	sprite.alpha_cut = SpriteBase3D.ALPHA_CUT_OPAQUE_PREPASS
	sprite.pixel_size = _pixel_at(6.0)
	sprite.position = _place_of(Vector2(120, 54), 6.0)
	viewport.add_child(sprite)
	lens.separate_transparency = false
	var wanted: Image = await picture_of(viewport)
	lens.separate_transparency = true
	var picture: Image = await picture_of(viewport)
	keep(picture, "prepass")
	expect_near(largest_difference(picture, wanted, ALL), 0.0, 0.02, "the error")


func test_reflections_still_show_the_scene() -> void:
	_start_under_sky()
	lens.horizon_radius = 0.0
	camera.fov = 60.0
	camera.environment.ssr_enabled = true
	var mirror := MeshInstance3D.new()
	mirror.mesh = PlaneMesh.new()
	mirror.scale = Vector3.ONE * 10.0
	mirror.position.y = -0.5
	var metal := StandardMaterial3D.new()
	metal.metallic = 1.0
	metal.roughness = 0.0
	mirror.material_override = metal
	viewport.add_child(mirror)
	_add_card(viewport, Rect2(-99, -99, 440, 300), 3.0, Color.RED)
	lens.enabled = false
	await frames(2)
	var wanted: Image = await _picture_without_lens()
	expect(wanted.get_pixel(120, 78).r > 0.5, "the floor shows the card")
	await frames(2)
	expect_near(largest_difference(await picture_of(viewport), wanted, ALL), 0.0, 0.02, "the error")


func test_glass_in_focus_stays_sharp_over_a_blurred_light() -> void:
	_start()
	effect.separate_transparency = true
	var pane: MeshInstance3D = _add_card(viewport, Rect2(LIGHT.x, -99, 200, 300), 3.0, Color(1, 0, 0, 0.5))
	var glass := pane.material_override as StandardMaterial3D
	glass.transparency = BaseMaterial3D.TRANSPARENCY_ALPHA
	glass.depth_draw_mode = BaseMaterial3D.DEPTH_DRAW_ALWAYS
	var level: float = 400.0 / (PI * USUAL_RADIUS ** 2)
	for msaa: Viewport.MSAA in [Viewport.MSAA_DISABLED, Viewport.MSAA_4X]:
		viewport.msaa_3d = msaa
		var picture: Image = await picture_of(viewport)
		var beside: Color = picture.get_pixel(LIGHT.x - 1, LIGHT.y + 8)
		var through: Color = picture.get_pixel(LIGHT.x, LIGHT.y + 8)
		expect_near(beside.r, level, 0.03, "the disc beside the glass")
		expect_near(through.g, level / 2.0, 0.03, "the disc through the glass")
		expect_near(through.r - through.g, 0.5, 0.03, "the glass's own colour")
	glass.depth_draw_mode = BaseMaterial3D.DEPTH_DRAW_DISABLED
	expect_near((await picture_of(viewport)).get_pixel(230, 10).r, 0.5, 0.03, "glass that writes no depth")
