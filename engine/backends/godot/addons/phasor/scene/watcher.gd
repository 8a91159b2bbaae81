@tool
extends RefCounted
## Finds the viewports that an effect may draw in. An effect is only a resource, and Godot does not tell it.


class Use:
	var viewport: Viewport
	## The Camera3D or the WorldEnvironment whose compositor has the effect. It is null if there is none, but the
	## effect may still be drawn: the editor previews a camera through a viewport that has another.
	var holder: Node
	## Those that the viewport's camera has, or else its world. It may be null.
	var attributes: CameraAttributes


var _tree: SceneTree
## With each one's render target.
var _viewports: Dictionary[Viewport, RID] = {}
var _environments: Array[WorldEnvironment] = []


func _init(tree: SceneTree) -> void:
	_tree = tree
	_add(tree.root)
	for type: String in ["Viewport", "WorldEnvironment"]:
		for node: Node in tree.root.find_children("*", type, true, false):
			_add(node)
	tree.node_added.connect(_add)
	tree.node_removed.connect(_remove)


## By each viewport's render target.
func uses_of(effect: CompositorEffect) -> Dictionary[RID, Use]:
	var uses: Dictionary[RID, Use] = {}
	for viewport: Viewport in _viewports:
		var camera: Camera3D = viewport.get_camera_3d()
		var world: World3D = viewport.find_world_3d()
		if camera == null or world == null:
			continue
		var use := Use.new()
		use.viewport = viewport
		use.holder = _holder_of(effect, camera, world)
		use.attributes = camera.attributes if camera.attributes != null else world.camera_attributes
		uses[_viewports[viewport]] = use
	return uses


## The inspector gives a path from the node that holds the resource. One from the scene's root works too.
func find_node(path: NodePath, use: Use) -> Node3D:
	for start: Node in [use.holder, _tree.edited_scene_root, _tree.current_scene]:
		if start != null and start.is_inside_tree() and start.has_node(path):
			return start.get_node(path) as Node3D
	return null


func _holder_of(effect: CompositorEffect, camera: Camera3D, world: World3D) -> Node:
	if camera.compositor != null:
		return camera if camera.compositor.compositor_effects.has(effect) else null
	for node: WorldEnvironment in _environments:
		if node.compositor != null and node.compositor.compositor_effects.has(effect):
			if node.get_viewport().find_world_3d() == world:
				return node
	return null


func _add(node: Node) -> void:
	if node is WorldEnvironment:
		_environments.append(node)
	var viewport := node as Viewport
	if viewport != null and viewport.is_inside_tree():
		_viewports[viewport] = RenderingServer.viewport_get_render_target(viewport.get_viewport_rid())


func _remove(node: Node) -> void:
	if node is WorldEnvironment:
		_environments.erase(node)
	elif node is Viewport:
		_viewports.erase(node)
