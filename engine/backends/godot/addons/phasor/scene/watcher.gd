@tool
extends RefCounted
## Knows the scene's cameras and environments, and which of the cameras are the game's own view.

## Where the game is drawn in several viewports, each has at least this share of the largest one's area.
const LEAST_SHARE: float = 0.5

static var _shared: WeakRef = weakref(null)

var tree := Engine.get_main_loop() as SceneTree

var _cameras: Array[Camera3D] = []
var _environments: Array[WorldEnvironment] = []


func _init() -> void:
	for type: String in ["Camera3D", "WorldEnvironment"]:
		for node: Node in tree.root.find_children("*", type, true, false):
			_add(node)
	tree.node_added.connect(_add)
	tree.node_removed.connect(_remove)


## One serves every effect, for as long as any holds it.
static func shared() -> RefCounted:
	var watcher: RefCounted = _shared.get_ref()
	if watcher == null:
		watcher = new()
		_shared = weakref(watcher)
	return watcher


func is_edited(node: Node) -> bool:
	var scene: Node = tree.edited_scene_root
	return scene != null and (scene == node or scene.is_ancestor_of(node))


## The cameras that are blurred from `holder`, which is a Camera3D or speaks for its whole world. `settings` is a
## PhasorLens or a PhasorSettings.
func cameras_for(holder: Node, settings: Object) -> Array[Camera3D]:
	var cameras: Array[Camera3D] = []
	if not settings.get(&"enabled"):
		return cameras
	var world: World3D = holder.get_viewport().find_world_3d()
	var shows_world := func(camera: Camera3D) -> bool: return camera.get_viewport().find_world_3d() == world
	if holder is not Camera3D:
		cameras = _cameras.filter(_is_games).filter(shows_world)
		if not settings.get(&"blur_other_viewports"):
			cameras = _main_among(cameras, holder.get_viewport())
	elif _is_games(holder):
		cameras.append(holder)
	if settings.get(&"blur_editor_view") and is_edited(holder):
		cameras.append_array(_cameras.filter(_is_editors).filter(shows_world))
	return cameras


## The cameras and the environments that have a compositor.
func compositor_holders() -> Array:
	return (_cameras + _environments).filter(func(node: Node) -> bool: return node.get(&"compositor") != null)


## The node whose compositor Godot gives a camera. It may be null.
func holder_for(camera: Camera3D) -> Node:
	if camera.compositor != null:
		return camera
	var first: WorldEnvironment = null
	for node: WorldEnvironment in _environments:
		if node.compositor != null and node.get_viewport().find_world_3d() == camera.get_viewport().find_world_3d():
			first = node if first == null or first.is_greater_than(node) else first
	return first


## If `home` has no camera, the game is drawn in viewports inside it, as in a split screen.
static func _main_among(cameras: Array[Camera3D], home: Viewport) -> Array[Camera3D]:
	var own: Array[Camera3D] = cameras.filter(func(camera: Camera3D) -> bool: return camera.get_viewport() == home)
	if not own.is_empty() or cameras.is_empty():
		return own
	var largest: float = cameras.map(_area_of).max()
	return cameras.filter(func(camera: Camera3D) -> bool: return _area_of(camera) >= LEAST_SHARE * largest)


static func _area_of(camera: Camera3D) -> float:
	return camera.get_viewport().get_visible_rect().get_area()


static func _is_shown(camera: Camera3D) -> bool:
	return camera.get_viewport().get_camera_3d() == camera and not camera.get_viewport().disable_3d


## In the editor that is every camera of the edited scene, since any may be previewed.
func _is_games(camera: Camera3D) -> bool:
	return is_edited(camera) if Engine.is_editor_hint() else _is_shown(camera)


func _is_editors(camera: Camera3D) -> bool:
	return _is_shown(camera) and not is_edited(camera)


func _add(node: Node) -> void:
	if node is Camera3D and node.is_inside_tree() and not _cameras.has(node):
		_cameras.append(node)
	elif node is WorldEnvironment and node.is_inside_tree() and not _environments.has(node):
		_environments.append(node)


func _remove(node: Node) -> void:
	if node is Camera3D:
		_cameras.erase(node)
	elif node is WorldEnvironment:
		_environments.erase(node)
