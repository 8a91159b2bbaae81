@tool
extends RefCounted
## Puts a [PhasorLens] on its cameras. It does that in the RenderingServer, so no node changes and nothing is saved.

const Inspector := preload("inspector.gd")
const Watcher := preload("watcher.gd")
const GROUP: StringName = &"_phasor_lenses"


## Does the lens's work. It is driven from here, and is told its cameras.
class Effect:
	extends PhasorDepthOfField
	var lens: Node
	var cameras: Array[Camera3D] = []

	func _connect() -> void:
		pass

	func _find_holders() -> Dictionary[Camera3D, Node]:
		var holders: Dictionary[Camera3D, Node] = {}
		for camera: Camera3D in cameras:
			holders[camera] = lens
		return holders


## By a camera's instance, the compositor that a lens last gave it.
static var _mounted: Dictionary[int, RID] = {}

var _lens: Node
var _effect := Effect.new()
var _properties: PackedStringArray = Inspector.stored_properties(_effect)
var _watcher: Watcher
## By a camera's instance.
var _compositors: Dictionary[int, RID] = {}


func _init(lens: Node) -> void:
	_lens = lens
	_effect.lens = lens
	lens.add_to_group(GROUP)
	RenderingServer.frame_pre_draw.connect(_before_frame)


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE:
		for id: int in _compositors:
			_take_off(id, _compositors[id])
		# A separate render thread may be in the effect's callback.
		RenderingServer.force_sync()


func _before_frame() -> void:
	if _watcher == null:
		_watcher = Watcher.shared()
	_effect.cameras = _watcher.cameras_for(_holder_of(_lens), _lens).filter(_is_own)
	if _effect.cameras.is_empty() and _compositors.is_empty():
		return
	for name: String in _properties:
		_effect.set(name, _lens.get(name))
	for id: int in _compositors.keys():
		if not _effect.cameras.any(func(camera: Camera3D) -> bool: return camera.get_instance_id() == id):
			_take_off(id, _compositors[id])
			_compositors.erase(id)
	for camera: Camera3D in _effect.cameras:
		_put_on(camera)
	_effect._before_frame()


static func _holder_of(lens: Node) -> Node:
	return lens.get_parent() if lens.get_parent() is Camera3D else lens


## A camera has one lens: the first under it, or else the first in its viewport, or else the first in its world.
func _is_own(camera: Camera3D) -> bool:
	var chosen: Node = _lens
	for other: Node in _lens.get_tree().get_nodes_in_group(GROUP):
		var margin: int = _claim(other, camera) - _claim(chosen, camera)
		if margin > 0 or (margin == 0 and chosen.is_greater_than(other)):
			chosen = other
	return chosen == _lens


func _claim(lens: Node, camera: Camera3D) -> int:
	if camera not in _watcher.cameras_for(_holder_of(lens), lens):
		return 0
	return 3 if _holder_of(lens) == camera else 2 if lens.get_viewport() == camera.get_viewport() else 1


## The camera keeps its other effects. This is done in every frame, since they may change.
func _put_on(camera: Camera3D) -> void:
	var effects: Array[RID] = []
	var holder: Node = _watcher.holder_for(camera)
	if holder != null:
		var compositor: Compositor = holder.get(&"compositor")
		for other: CompositorEffect in compositor.compositor_effects:
			if other != null and other is not PhasorDepthOfField:
				effects.append(other.get_rid())
	# After the transparent pass, no other effect may see the picture until a sheet has been laid over it.
	effects.insert(0 if _effect.separate_transparency else effects.size(), _effect.get_rid())
	var id: int = camera.get_instance_id()
	if not _compositors.has(id):
		_compositors[id] = RenderingServer.compositor_create()
	_mounted[id] = _compositors[id]
	RenderingServer.compositor_set_compositor_effects(_compositors[id], effects)
	RenderingServer.camera_set_compositor(camera.get_camera_rid(), _compositors[id])


## Gives the camera back its own compositor, unless another lens has taken over.
static func _take_off(id: int, compositor: RID) -> void:
	if _mounted.get(id) == compositor:
		_mounted.erase(id)
		var camera := instance_from_id(id) as Camera3D
		if camera != null:
			var own: RID = camera.compositor.get_rid() if camera.compositor != null else RID()
			RenderingServer.camera_set_compositor(camera.get_camera_rid(), own)
	RenderingServer.free_rid(compositor)
