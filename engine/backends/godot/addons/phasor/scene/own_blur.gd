@tool
extends RefCounted
## Godot's own depth of field. A physical camera has no switch for it, so this holds it off while Phasor stands in.

var _held: Array[CameraAttributesPhysical] = []


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE:
		for attributes: CameraAttributesPhysical in _held:
			attributes.frustum_far = attributes.frustum_far


static func is_on(attributes: CameraAttributes) -> bool:
	var practical := attributes as CameraAttributesPractical
	if practical != null:
		return practical.dof_blur_amount > 0.0 and (practical.dof_blur_far_enabled or practical.dof_blur_near_enabled)
	return attributes is CameraAttributesPhysical


## Setting any member of the attributes turns their blur on again. So this is called in every frame, and that is how it
## lets go of those that are no longer listed.
func hold_off(wanted: Array[CameraAttributesPhysical]) -> void:
	for attributes: CameraAttributesPhysical in _held:
		if not wanted.has(attributes):
			attributes.frustum_far = attributes.frustum_far
	_held = wanted
	for attributes: CameraAttributesPhysical in _held:
		RenderingServer.camera_attributes_set_dof_blur(attributes.get_rid(), false, 0.0, 0.0, false, 0.0, 0.0, 0.0)
