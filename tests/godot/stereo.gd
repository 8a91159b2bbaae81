extends "suite.gd"
## Both eyes of a simulated headset.


func _eyes() -> Array[PackedByteArray]:
	await frames(3)
	var picture: RID = RenderingServer.texture_get_rd_texture(RenderingServer.viewport_get_texture(root.get_viewport_rid()))
	var device: RenderingDevice = RenderingServer.get_rendering_device()
	return [device.texture_get_data(picture, 0), device.texture_get_data(picture, 1)]


func test_both_eyes_are_blurred() -> void:
	var headset: XRInterface = XRServer.find_interface("Native mobile")
	expect(headset.initialize(), "the interface starts")
	root.use_xr = true
	var effect := PhasorDepthOfField.new()
	var camera := Camera3D.new()
	camera.compositor = Compositor.new()
	camera.compositor.compositor_effects = [effect]
	var box := MeshInstance3D.new()
	box.mesh = BoxMesh.new()
	box.position = Vector3(0, 1.8, -1.5)
	root.add_child(camera)
	root.add_child(box)
	effect.horizon_radius = 0.0
	var sharp: Array[PackedByteArray] = await _eyes()
	effect.horizon_radius = 20.0
	var blurred: Array[PackedByteArray] = await _eyes()
	expect(sharp[0] != blurred[0] and sharp[1] != blurred[1], "both change")
	expect(blurred[0] != blurred[1], "each has its own picture")
	effect.separate_transparency = true
	effect.sharp_within = 0.2
	var with_options: Array[PackedByteArray] = await _eyes()
	for eye: int in 2:
		var largest: int = 0
		for index: int in blurred[eye].size():
			largest = maxi(largest, absi(with_options[eye][index] - blurred[eye][index]))
		expect(largest <= 1, "options that have nothing to do change an eye by %d codes" % largest)
	root.use_xr = false
	headset.uninitialize()
