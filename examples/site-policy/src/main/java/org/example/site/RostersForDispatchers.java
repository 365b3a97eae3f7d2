package org.example.site;

import java.util.Optional;
import org.mcptt.api.policy.Decision;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.policy.Policy;
import org.mcptt.api.policy.Question;
import org.osgi.service.component.annotations.Component;

/** Only a group's dispatchers may watch its roster. Every other question is left to the standard policy. */
@Component(property = "service.ranking:Integer=100")
public final class RostersForDispatchers implements Policy {
    @Override
    public Optional<Decision> decide(Question question) {
        if (question.permission() != Permission.SUBSCRIBE_TO_ROSTER) {
            return Optional.empty();
        }
        boolean dispatcher = question.group()
                .flatMap(group -> group.member(question.user()))
                .filter(member -> member.participantType().equalsIgnoreCase("dispatcher"))
                .isPresent();
        return dispatcher
                ? Optional.empty()
                : Optional.of(Decision.deny("the site policy keeps rosters for dispatchers"));
    }
}
