extends "suite.gd"
## For a renderer that cannot run the effect.


func test_it_warns_once_and_leaves_the_picture() -> void:
	for is_node: bool in [false, true]:
		var viewport: SubViewport = add_viewport(Vector2i(64, 64), null if is_node else PhasorDepthOfField.new())
		if is_node:
			viewport.add_child(PhasorLens.new())
		viewport.get_camera_3d().environment.background_color = Color.WHITE
		await frames(4)
		expect_near((await picture_of(viewport)).get_pixel(32, 32).g, 1.0, 0.02, "the background")
		expect_warnings(["Mobile" if RenderingServer.get_current_rendering_method() == "mobile" else "Compatibility"])
