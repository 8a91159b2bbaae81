@tool
extends RefCounted
## Frees objects of the RenderingDevice when the last reference to it goes, on whichever thread that happens.

var _owned: Array[RID] = []


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE:
		_owned.reverse()
		for object: RID in _owned:
			RenderingServer.call_on_render_thread(RenderingServer.get_rendering_device().free_rid.bind(object))


func own(object: RID) -> RID:
	if object.is_valid():
		_owned.append(object)
	return object
