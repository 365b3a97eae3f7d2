package org.mcptt.shortdata;

import java.util.List;
import java.util.Set;
import org.mcptt.api.procedure.BodyType;
import org.mcptt.api.procedure.RouteFragment;
import org.mcptt.toolkit.mcdata.DataInfo;
import org.mcptt.toolkit.mcdata.DataPayload;
import org.mcptt.toolkit.mcdata.DataSignalling;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;

/** Registers the service's body types and routes. */
@Component(immediate = true, service = RouteFragment.class)
public final class Declarations implements RouteFragment {
    public static final List<BodyType<?>> BODY_TYPES = List.of(DataInfo.TYPE, DataSignalling.TYPE, DataPayload.TYPE);

    private List<? extends ServiceRegistration<?>> registrations = List.of();

    @Activate
    void start(BundleContext bundle) {
        registrations = BODY_TYPES.stream()
                .map(type -> bundle.registerService(BodyType.class.getName(), type, null))
                .toList();
    }

    @Deactivate
    void stop() {
        registrations.forEach(ServiceRegistration::unregister);
    }

    @Override
    public String name() {
        return "short-data";
    }

    @Override
    public Set<String> methods() {
        return Set.of("MESSAGE");
    }

    @Override
    public String xml() {
        return """
                <routes xmlns="http://camel.apache.org/schema/xml-io">
                  <route id="short-data">
                    <from uri="direct:short-data"/>
                    <choice>
                      <when>
                        <simple>${header.Service} == 'mcdata' &amp;&amp; ${header.Origin} == 'local'</simple>
                        <to uri="mcptt:short-data/terminating"/>
                      </when>
                      <when>
                        <simple>${header.Service} == 'mcdata'</simple>
                        <to uri="mcptt:short-data/originating"/>
                      </when>
                      <when>
                        <simple>${header.BodyTypes} contains 'mcdata-signalling'</simple>
                        <to uri="mcptt:short-data/originating"/>
                      </when>
                    </choice>
                  </route>
                </routes>
                """;
    }
}
