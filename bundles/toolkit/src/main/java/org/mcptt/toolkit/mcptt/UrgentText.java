package org.mcptt.toolkit.mcptt;

import java.util.regex.Pattern;

/** Tells an urgent request by its text, for when there is no time to parse it. It may say yes wrongly, and never no. */
public final class UrgentText {
    private static final Pattern INDICATION = Pattern.compile(
            "(?is)(?:emergency|imminentperil|alert)(?:-|%2D)ind(?:(?!false|/).){0,400}?(?:true|(?:>|%3E)(?:\\s|%[02][0-9A-D])*1)");

    private UrgentText() {}

    /** The text may be escaped, as in a Refer-To. One in another encoding cannot be told, and so counts. */
    public static boolean isIn(String text) {
        return ((text.contains("-ind") || text.contains("Dind") || text.contains("dind"))
                        && INDICATION.matcher(text).find())
                || text.indexOf(0) >= 0
                || text.contains("base64")
                || text.contains("BASE64");
    }
}
