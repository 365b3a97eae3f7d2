package org.mcptt.operations.control;

import java.util.List;
import org.mcptt.api.operations.ControlRoom;

/** What the control room shows and does, before it is audited: of one server, or of a whole cluster. */
public interface Control {
    ControlRoom.Table view(ControlRoom.View view, String search, int limit);

    ControlRoom.Table consoleViews();

    ControlRoom.Table consoleView(String name, String search, int limit);

    /** Says what was done. */
    String perform(ControlRoom.Operation operation, List<String> arguments);

    List<ControlRoom.Traced> trace(ControlRoom.Subject subject, String name);

    Capture capture(ControlRoom.Subject subject, String name);

    /** A pcap file in base 64, and how many packets it has. */
    record Capture(String file, int packets) {}
}
