extends "cards.gd"
## A moving camera under FSR 2 and TAA, against the same view without either.


func _start_moving_scene() -> void:
	_start_with_lens(false)
	viewport.size = SIZE * 2
	camera.environment.background_color = Color(0.3, 0.3, 0.4)


func _smooth_by(method: String) -> void:
	viewport.use_taa = false
	viewport.scaling_3d_mode = Viewport.SCALING_3D_MODE_FSR2 if method == "FSR 2" else Viewport.SCALING_3D_MODE_BILINEAR
	viewport.scaling_3d_scale = 0.67 if method == "FSR 2" else 1.0
	viewport.use_taa = method == "TAA"


## The camera ends at the origin. What is 3 m away goes by at 4 pixels of SIZE in a frame.
func _picture_after_moving() -> Image:
	var jitter_count: int = 16 if viewport.use_taa else 17
	for frame: int in range(1 - jitter_count, 1):
		camera.position.x = frame * 4.0 * _pixel_at(3.0)
		await frames(1)
	return viewport.get_texture().get_image()


## The root of the mean squared difference of green.
func _error(picture: Image, wanted: Image, region: Rect2i) -> float:
	var sum: float = 0.0
	for y: int in range(region.position.y, region.end.y):
		for x: int in range(region.position.x, region.end.x):
			sum += (picture.get_pixel(x, y).g - wanted.get_pixel(x, y).g) ** 2
	return sqrt(sum / region.get_area())


func test_a_disc_stays_round_over_a_sky_that_does_not_move() -> void:
	_start_moving_scene()
	_add_card(viewport, Rect2(117, 51, 6, 6), 6.0, Color(8, 8, 8))
	var wanted: Image = await picture_of(viewport)
	for method: String in ["FSR 2", "TAA"]:
		_smooth_by(method)
		var picture: Image = await _picture_after_moving()
		keep(picture, "disc-" + method)
		var disc := Rect2i(210, 78, 60, 60)
		expect_near(_error(picture, wanted, disc), 0.0, 0.03, "the disc's error under " + method)


func test_a_blurred_weapon_has_no_outline() -> void:
	_start_moving_scene()
	_add_card(viewport, Rect2(-240, -99, 720, 300), 12.0, Color(0.6, 0.6, 0.6))
	for stripe: int in 12:
		_add_card(viewport, Rect2(stripe * 48 - 120, -99, 16, 300), 11.9, Color(0.2, 0.2, 0.2))
	_add_card(camera, Rect2(100, 50, 60, 99), 1.5, Color(0.02, 0.02, 0.02))
	var wanted: Image = await picture_of(viewport)
	for method: String in ["FSR 2", "TAA"]:
		_smooth_by(method)
		var picture: Image = await _picture_after_moving()
		keep(picture, "weapon-" + method)
		var round_it := Rect2i(180, 80, 160, 120)
		expect_near(roughness(picture, round_it), 0.0, 0.013, "the sharpest step under " + method)
		expect_near(_error(picture, wanted, round_it), 0.0, 0.015, "the weapon's error under " + method)


func test_what_is_sharp_is_still_smoothed() -> void:
	_start_moving_scene()
	_add_card(viewport, Rect2(60, 30, 120, 48), 3.0, Color.WHITE).rotation.z = 0.1
	for method: String in ["FSR 2", "TAA"]:
		_smooth_by(method)
		var pictures: Array[Image] = []
		for is_enabled: bool in [false, true]:
			lens.enabled = is_enabled
			pictures.append(await _picture_after_moving())
		var error: float = _error(pictures[0], pictures[1], Rect2i(Vector2i.ZERO, SIZE * 2))
		expect_near(error, 0.0, 0.002, "the change under " + method)
