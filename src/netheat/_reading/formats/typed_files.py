from netheat._reading.formats.refusals import DAMAGED as DAMAGED
