extends "cards.gd"
## The node: its animation, its focus, and which views it blurs.


## How far the card's edge is spread to each side, from the slope at its middle, which a disc makes 2 / (π radius).
func _radius_of_card() -> float:
	var picture: Image = await picture_of(viewport)
	return 2.0 / PI / ((picture.get_pixel(96, 54).g - picture.get_pixel(103, 54).g) / 7.0)


func _play(keys: Dictionary[String, Array]) -> AnimationPlayer:
	var animation := Animation.new()
	for property: String in keys:
		var track: int = animation.add_track(Animation.TYPE_VALUE)
		animation.track_set_path(track, "%s:%s" % [lens.name, property])
		animation.track_insert_key(track, 0.0, keys[property][0])
		animation.track_insert_key(track, 1.0, keys[property][1])
	var library := AnimationLibrary.new()
	library.add_animation(&"pull", animation)
	var player := AnimationPlayer.new()
	player.callback_mode_process = AnimationMixer.ANIMATION_CALLBACK_MODE_PROCESS_MANUAL
	player.add_animation_library(&"", library)
	viewport.add_child(player)
	player.play(&"pull")
	return player


func test_an_animation_pulls_the_focus_of_one_lens() -> void:
	_start_with_lens()
	var player: AnimationPlayer = _play({"focus_distance": [3.0, 18.0]})
	for focus: float in [3.0, 9.0, 18.0]:
		player.seek((focus - 3.0) / 15.0, true)
		await _expect_radius(60.0 * (1.0 / focus - 1.0 / 60.0), "of the light, with the focus at %s" % focus)
	expect_near(await _radius_of_card(), 60.0 * (1.0 / 3.0 - 1.0 / 18.0), 1.0, "the card's radius")


func test_every_property_can_be_keyed() -> void:
	_start_with_lens()
	var others: Dictionary[String, Variant] = {
		"look": "petzval", "focus_node": ^"../Light", "kernel": PackedFloat64Array([1.0, 0.0, 1.0, 0.0]),
		"aperture_texture": GradientTexture2D.new(),
	}
	for property: Dictionary in lens.get_property_list():
		var name: String = property.name
		if not property.usage & PROPERTY_USAGE_SCRIPT_VARIABLE or name.begins_with("_") or name == "load_from_file":
			continue
		var first: Variant = lens.get(name)
		var last: Variant = others.get(name)
		if last == null:
			last = not first if first is bool else first + Vector3.ONE if first is Vector3 else first
			last = first + Vector2.ONE / 4.0 if first is Vector2 else first + 1 if first is float or first is int else last
		var player: AnimationPlayer = _play({name: [first, last]})
		player.seek(1.0, true)
		expect(lens.get(name) == last and last != first, "%s goes to %s, not %s" % [name, last, lens.get(name)])
		player.free()
		lens.set(name, first)


func test_a_followed_node_has_an_offset() -> void:
	_start_with_lens()
	var card: Node3D = viewport.get_node("Card")
	var subject := Node3D.new()
	card.add_child(subject)
	subject.rotation.y = PI / 2.0
	lens.focus_mode = PhasorLens.FocusMode.NODE
	lens.focus_node = lens.get_path_to(subject)
	await _expect_radius(USUAL_RADIUS, "with no offset")
	lens.focus_offset = Vector3(3.0, 0.0, 0.0)
	await _expect_radius(60.0 * (1.0 / 6.0 - 1.0 / 60.0), "with the focus 3 m behind the node")


func test_the_autofocus_works_while_time_stands_still() -> void:
	_start_with_lens()
	Engine.time_scale = 0.0
	paused = true
	lens.focus_mode = PhasorLens.FocusMode.AUTOMATIC
	lens.autofocus_time = 0.05
	lens.autofocus_point = Vector2(0.9, 0.1)
	expect(await _radius() < 2.0, "it starts on the sky")
	lens.autofocus_point = Vector2(0.1, 0.5)
	var until: int = Time.get_ticks_msec() + 500
	while Time.get_ticks_msec() < until:
		await frames(1)
	await _expect_radius(USUAL_RADIUS, "once it has gone to the card")
	paused = false
	Engine.time_scale = 1.0


func test_a_minimap_is_blurred_only_on_request() -> void:
	for is_node: bool in [true, false]:
		_start_with_lens()
		var settings: Object = lens
		if not is_node:
			lens.free()
			settings = PhasorDepthOfField.new()
			_tune(settings)
			var world := WorldEnvironment.new()
			world.compositor = Compositor.new()
			world.compositor.compositor_effects = [settings]
			viewport.add_child(world)
		var minimap: SubViewport = _add_view(SIZE, viewport)
		await _expect_radius(USUAL_RADIUS, "in the game's view")
		await _expect_sharp_light("in the minimap", minimap)
		settings.set(&"blur_other_viewports", true)
		await _expect_radius(USUAL_RADIUS, "in the minimap, on request", minimap)
		viewport.free()


func test_a_split_screen_is_blurred_and_its_minimap_is_not() -> void:
	_start_with_lens()
	camera.free()
	var halves: Array[SubViewport] = [_add_view(SIZE * 2, viewport), _add_view(SIZE * 2, viewport)]
	var minimap: SubViewport = _add_view(SIZE, viewport)
	for half: SubViewport in halves:
		await _expect_radius(USUAL_RADIUS, "in a player's view", half)
	await _expect_sharp_light("in the minimap", minimap)
	_add_lens(halves[0]).far_strength = 0.5
	viewport.move_child(lens, -1)
	await _expect_radius(USUAL_RADIUS / 2.0, "for a player with a lens of their own", halves[0])
	await _expect_radius(USUAL_RADIUS, "for the other player", halves[1])


func test_a_camera_may_have_a_lens_of_its_own() -> void:
	_start_with_lens()
	var second: Camera3D = camera.duplicate()
	viewport.add_child(second)
	var own: PhasorLens = _add_lens(second)
	own.far_strength = 0.5
	camera.make_current()
	await _expect_radius(USUAL_RADIUS, "through the first camera")
	second.make_current()
	await _expect_radius(USUAL_RADIUS / 2.0, "through the second")
	own.enabled = false
	await _expect_radius(USUAL_RADIUS, "while its own lens is off")
	own.enabled = true
	await _expect_radius(USUAL_RADIUS / 2.0, "once that is on again")
	lens.free()
	own.free()
	await _expect_sharp_light("with no lens")


class Counter:
	extends CompositorEffect
	var calls: int = 0

	func _render_callback(_type: int, _data: RenderData) -> void:
		calls += 1


func test_a_camera_keeps_its_effects_and_is_blurred_once() -> void:
	_start()
	effect.far_strength = 0.5
	var counter := Counter.new()
	camera.compositor.compositor_effects = [counter, effect]
	lens = _add_lens(viewport)
	await _expect_radius(USUAL_RADIUS, "with the lens")
	expect(counter.calls == 2, "the other effect has run in both frames")
	expect(camera.compositor.compositor_effects == [counter, effect], "the scene is as it was")
	lens.free()
	await _expect_radius(USUAL_RADIUS / 2.0, "once the lens has gone")


func test_it_frees_what_it_made() -> void:
	_start_with_lens()
	var device: RenderingDevice = RenderingServer.get_rendering_device()
	lens.enabled = false
	await frames(6)
	var without: int = device.get_memory_usage(RenderingDevice.MEMORY_TEXTURES)
	lens.enabled = true
	await frames(2)
	expect(device.get_memory_usage(RenderingDevice.MEMORY_TEXTURES) > without, "it takes memory")
	viewport.remove_child(lens)
	await frames(6)
	expect(device.get_memory_usage(RenderingDevice.MEMORY_TEXTURES) == without, "it gives all back")
	lens.free()


func test_a_weapon_stays_sharp_and_the_foreground_does_not() -> void:
	_start_with_lens()
	lens.focus_distance = 18.0
	var all := Rect2i(Vector2i.ZERO, SIZE)
	var weapon := Rect2i(80, 70, 50, 38)
	for msaa: Viewport.MSAA in [Viewport.MSAA_DISABLED, Viewport.MSAA_4X]:
		for is_separate: bool in [false, true]:
			viewport.msaa_3d = msaa
			lens.separate_transparency = is_separate
			lens.sharp_within = 0.0
			# The weapon lies over the card's blurred edge, and is to leave that as it was.
			var wanted: Image = await picture_of(viewport)
			wanted.fill_rect(weapon, Color(4, 0, 0))
			var card: Node = _add_card(viewport, weapon, 0.5, Color(4, 0, 0))
			expect(largest_difference(await picture_of(viewport), wanted, all) > 1.0, "it is blurred by default")
			lens.sharp_within = 1.0
			var picture: Image = await picture_of(viewport)
			keep(picture, "weapon")
			var error: float = largest_difference(picture, wanted, all.grow_side(SIDE_BOTTOM, -40))
			expect_near(error, 0.0, 0.12, "the error above the weapon")
			expect_near(largest_difference(picture, wanted, weapon), 0.0, 0.01, "the error on the weapon")
			for beside: Vector2i in [Vector2i(79, 90), Vector2i(130, 90), Vector2i(100, 69)]:
				var colour: Color = picture.get_pixelv(beside)
				expect_near(colour.r - colour.g, 0.0, 0.01, "the weapon's colour at %s" % beside)
			card.free()
