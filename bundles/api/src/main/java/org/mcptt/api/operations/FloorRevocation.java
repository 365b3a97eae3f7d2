package org.mcptt.api.operations;

import org.mcptt.api.floor.Floor;
import org.mcptt.api.floor.FloorControl;
import org.mcptt.api.floor.FloorSettings;
import org.osgi.annotation.versioning.ConsumerType;

/** A floor control server that lets an operator take the floor away. */
@ConsumerType
public interface FloorRevocation {
    FloorControl.Outcome revoke(Floor floor, FloorSettings settings);
}
