extends "cards.gd"
## The effect's settings, against the discs that a lens would give.


func _thin_lens_radius(length_mm: float, f_stop: float) -> float:
	var sensor_height: float = 2.0 * length_mm * tan(deg_to_rad(camera.fov / 2.0))
	return length_mm ** 2 / (f_stop * (3000.0 - length_mm)) / 2.0 / sensor_height * SIZE.y * (1.0 - 3.0 / 60.0)


func test_it_follows_the_camera_and_the_viewport() -> void:
	_start()
	await _expect_radius(USUAL_RADIUS, "at first")
	var second: SubViewport = _add_scene(SIZE * 2)
	await _expect_radius(USUAL_RADIUS, "in a second viewport", second)
	second.scaling_3d_scale = 0.5
	await _expect_radius(USUAL_RADIUS, "with 3D scaling", second)
	second.free()
	viewport.msaa_3d = Viewport.MSAA_4X
	await _expect_radius(USUAL_RADIUS, "with MSAA")
	viewport.msaa_3d = Viewport.MSAA_DISABLED
	camera.set_orthogonal(120.0 * tan(deg_to_rad(FIELD_OF_VIEW / 2.0)), 0.1, 100.0)
	await _expect_radius(USUAL_RADIUS, "in an orthogonal view")
	effect.far_strength = 0.5
	await _expect_radius(USUAL_RADIUS / 2.0, "at half strength")


func test_each_way_to_focus() -> void:
	_start()
	effect.focus_mode = PhasorSettings.FocusMode.NODE
	effect.focus_node = ^"../Light"
	await _expect_sharp_light("when the light is followed")
	effect.focus_node = ^"../Nobody"
	await _expect_radius(USUAL_RADIUS, "without its node")
	expect_warnings(["Nobody"])
	effect.focus_mode = PhasorSettings.FocusMode.AUTOMATIC
	effect.autofocus_time = 0.0
	effect.autofocus_point = Vector2(0.9, 0.1)
	expect(await _radius() < 2.0, "automatic focus finds the sky")
	effect.autofocus_point = Vector2(0.1, 0.5)
	await _expect_radius(USUAL_RADIUS, "with automatic focus on the card")


func test_a_lens_and_a_physical_camera() -> void:
	_start()
	effect.blur_from = PhasorSettings.BlurFrom.F_STOP
	await _expect_radius(_thin_lens_radius(12.0 / tan(deg_to_rad(FIELD_OF_VIEW / 2.0)), 1.4), "of a lens")
	var physical := CameraAttributesPhysical.new()
	physical.frustum_focal_length = 12.0 / tan(deg_to_rad(FIELD_OF_VIEW / 2.0))
	physical.frustum_focus_distance = 3.0
	physical.exposure_aperture = 1.0
	camera.attributes = physical
	await frames(3)
	expect_warnings(["Godot's own depth of field"])
	effect.blur_from = PhasorSettings.BlurFrom.PHYSICAL_CAMERA
	effect.focus_distance = 60.0
	await _expect_radius(_thin_lens_radius(physical.frustum_focal_length, 1.0), "of a physical camera")
	effect.enabled = false
	expect(await _radius() > 3.0, "Godot's own blur comes back")


func test_the_aperture_and_its_animation() -> void:
	_start()
	var square := Image.create_empty(32, 32, false, Image.FORMAT_RGBA8)
	square.fill_rect(Rect2i(4, 4, 24, 24), Color.WHITE)
	var corner: Vector2i = LIGHT + Vector2i(14, 14)
	expect((await picture_of(viewport)).get_pixelv(corner).g < 0.02, "a disc has no corner")
	effect.aperture_texture = ImageTexture.create_from_image(square)
	expect((await picture_of(viewport)).get_pixelv(corner).g > 0.2, "a square has one")
	for name: String in (load("res://example/example.gd") as GDScript).get_script_constant_map().LOOKS:
		effect.look = name
		expect(effect.look == name, name + " is recognised")
		await frames(1)
	effect.look = "plain"
	var tween: Tween = create_tween()
	tween.tween_property(effect, "horizon_radius", 100.0, 0.01)
	await tween.finished
	await _expect_radius(USUAL_RADIUS / 2.0, "after a tween")


func test_files() -> void:
	_start()
	for name: String in ["settings-1", "kernel-1", "settings-2"]:
		expect(effect.load_file("res://tests/%s.json" % name), name + " loads")
		await frames(1)
	var loaded: Array = [effect.blades, effect.horizon_radius, effect.fringe, effect.kernel.size()]
	expect(loaded == [7, 20.0, -0.5, 8], "the settings are %s" % [loaded])
	var bad: Dictionary[String, String] = {
		"[": "not valid JSON",
		'{"version": 2}': "version",
		'{"version": 1, "blades": 3, "focus": "far"}': "focus: must be a number",
		'{"version": 1, "transition": 0.2, "components": [4]}': "envelope: is missing",
	}
	for text: String in bad:
		FileAccess.open("res://bad.json", FileAccess.WRITE).store_string(text)
		expect(not effect.load_file("res://bad.json") and effect.blades == 7, text + " changes nothing")
		expect_warnings([bad[text]])


func test_a_file_keeps_its_radii_as_shares_of_the_height() -> void:
	_start_with_lens()
	var text: String = '{"version": 1, "focus": 6, "infinity_radius": 100, "far_limit": 75, "frame_height": 540}'
	FileAccess.open("res://tuned.json", FileAccess.WRITE).store_string(text)
	expect(lens.load_file("res://tuned.json"), "it loads")
	await _expect_radius(75.0 / 540.0 * SIZE.y, "at the file's limit")
	lens.far_limit = 400.0
	await _expect_radius(100.0 / 540.0 * SIZE.y * (1.0 - 6.0 / 60.0), "of the file's lens")


func test_a_number_out_of_range_is_named_as_in_the_inspector() -> void:
	_start()
	for value: float in [-5.0, -7.0, NAN]:
		effect.horizon_radius = value
		await _expect_sharp_light("with a radius under zero")
	expect_warnings(["horizon_radius is -5.0, which is out of range, so 0 is used"])
	effect.horizon_radius = 200.0
	effect.autofocus_point.y = 1.5
	await _expect_radius(USUAL_RADIUS, "once it is mended")
	expect_warnings(["autofocus_point.y is 1.5"])


func test_a_bad_kernel_warns_once_and_leaves_the_picture() -> void:
	_start()
	for is_separate: bool in [false, true]:
		effect.separate_transparency = is_separate
		effect.kernel = [1.0, 2.0]
		await _expect_sharp_light("with a bad kernel")
		expect_warnings(["kernel must have four numbers"])
		effect.kernel = []
		await _expect_radius(USUAL_RADIUS, "once it is mended")


func test_a_transparent_background_is_blurred_too() -> void:
	_start()
	viewport.transparent_bg = true
	effect.focus_distance = 6.0
	expect_near((await picture_of(viewport)).get_pixel(100, 54).a, 0.5, 0.1, "alpha on the card's edge")


func test_it_frees_what_it_made() -> void:
	_start()
	var device: RenderingDevice = RenderingServer.get_rendering_device()
	effect.enabled = false
	await frames(6)
	var without: int = device.get_memory_usage(RenderingDevice.MEMORY_TEXTURES)
	effect.enabled = true
	await frames(2)
	expect(device.get_memory_usage(RenderingDevice.MEMORY_TEXTURES) > without, "it takes memory")
	camera.compositor = null
	effect = null
	await frames(6)
	expect(device.get_memory_usage(RenderingDevice.MEMORY_TEXTURES) == without, "it gives all back")
