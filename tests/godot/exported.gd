extends Node3D
## The main scene of an exported game. It names no class of the add-on, so only the scene can bring its files along.


func _ready() -> void:
	var box := MeshInstance3D.new()
	box.mesh = BoxMesh.new()
	box.position.z = -2.0
	add_child(box)
	var lens: Object = get_node_or_null("PhasorLens")
	if lens == null:
		lens = ($Camera as Camera3D).compositor.compositor_effects[0]
	var pictures: Array[PackedByteArray] = []
	for is_enabled: bool in [false, false, true]:
		lens.set(&"enabled", is_enabled)
		lens.set(&"look", "mirror lens")
		for frame: int in 3:
			await RenderingServer.frame_post_draw
		pictures.append(get_viewport().get_texture().get_image().get_data())
	print("finished with %d failures" % int(pictures[0] != pictures[1] or pictures[1] == pictures[2]))
	get_tree().quit()
