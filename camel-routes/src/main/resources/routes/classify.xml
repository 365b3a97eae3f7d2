<?xml version="1.0" encoding="UTF-8"?>
<!--
  Gives each initial SIP request to a function, under the names of TS 24.379 clause 6.3.1.
  Save this file and it takes effect. If it does not load, the last good routes stay in force.
  The headers and endpoints are listed in docs/routes.md.
-->
<routes xmlns="http://camel.apache.org/schema/xml-io">

  <!-- Every initial request starts here. A presence or settings request may be addressed to the user's own identity. -->
  <route id="initial-request">
    <from uri="direct:initial-request"/>
    <choice>
      <when>
        <simple>${header.Method} == 'REGISTER'</simple>
        <to uri="direct:third-party-register"/>
      </when>
      <when>
        <simple>${header.Method} == 'MESSAGE' &amp;&amp; ${header.Service} == 'controlling'</simple>
        <to uri="direct:message-for-emergency-notification-in-controlling-function"/>
      </when>
      <when>
        <simple>${header.Method} == 'MESSAGE' &amp;&amp; ${header.Service} == 'non-controlling' &amp;&amp; ${header.Origin} != 'core'</simple>
        <to uri="direct:message-for-emergency-notification-in-non-controlling-function"/>
      </when>
      <when>
        <simple>${header.Method} == 'MESSAGE'</simple>
        <to uri="direct:message"/>
      </when>
      <when>
        <simple>${header.Method} == 'REFER' &amp;&amp; ${header.Service} != ''</simple>
        <to uri="direct:refer-for-a-pre-established-session"/>
      </when>
      <when>
        <simple>${header.Method} == 'INVITE' &amp;&amp; ${header.Service} == 'pre-established'</simple>
        <to uri="direct:invite-for-establishing-a-pre-established-session"/>
      </when>
      <when>
        <simple>${header.Method} == 'INVITE' &amp;&amp; ${header.Service} == 'private-call' &amp;&amp; ${header.Origin} == 'core'</simple>
        <to uri="direct:invite-for-originating-participating-function"/>
      </when>
      <when>
        <simple>${header.Method} == 'INVITE' &amp;&amp; ${header.Service} == 'private-call'</simple>
        <to uri="direct:invite-for-controlling-function-of-a-private-call"/>
      </when>
      <when>
        <simple>${header.Service} == 'participating'</simple>
        <to uri="direct:participating-function"/>
      </when>
      <when>
        <simple>${header.Service} == 'controlling'</simple>
        <to uri="direct:controlling-function"/>
      </when>
      <when>
        <simple>${header.Service} == 'non-controlling' &amp;&amp; ${header.Method} == 'INVITE'</simple>
        <to uri="direct:invite-for-non-controlling-function-of-a-group"/>
      </when>
      <when>
        <simple>${header.Service} == 'non-controlling' &amp;&amp; ${header.Event} == 'conference'</simple>
        <to uri="direct:subscribe-for-conference-events-in-non-controlling-function"/>
      </when>
      <when>
        <simple>${header.Service} == '' &amp;&amp; ${header.Event} == 'presence'</simple>
        <to uri="direct:participating-function"/>
      </when>
      <when>
        <simple>${header.Service} == '' &amp;&amp; ${header.Event} == 'poc-settings'</simple>
        <to uri="direct:participating-function"/>
      </when>
      <otherwise>
        <to uri="mcptt:reject?status=404&amp;text=the Request-URI is no service of this server"/>
      </otherwise>
    </choice>
  </route>

  <route id="participating-function">
    <from uri="direct:participating-function"/>
    <choice>
      <when>
        <simple>${header.Method} == 'INVITE' &amp;&amp; ${header.Focus} == false &amp;&amp; ${header.CallingGroup} == ''</simple>
        <to uri="direct:invite-for-originating-participating-function"/>
      </when>
      <when>
        <simple>${header.Method} == 'INVITE'</simple>
        <to uri="direct:invite-for-terminating-participating-function"/>
      </when>
      <when>
        <simple>${header.Method} == 'SUBSCRIBE' &amp;&amp; ${header.Event} == 'conference'</simple>
        <to uri="direct:subscribe-for-conference-events-in-participating-function"/>
      </when>
      <when>
        <simple>${header.Method} == 'PUBLISH' &amp;&amp; ${header.Event} == 'poc-settings'</simple>
        <to uri="direct:publish-for-service-settings"/>
      </when>
      <when>
        <simple>${header.Method} == 'PUBLISH' &amp;&amp; ${header.Event} == 'presence'</simple>
        <to uri="direct:publish-for-affiliation-in-participating-function"/>
      </when>
      <when>
        <simple>${header.Method} == 'SUBSCRIBE' &amp;&amp; ${header.Event} == 'presence'</simple>
        <to uri="direct:subscribe-for-affiliation-status"/>
      </when>
      <otherwise>
        <to uri="mcptt:reject?status=489&amp;text=the event package is not served"/>
      </otherwise>
    </choice>
  </route>

  <route id="controlling-function">
    <from uri="direct:controlling-function"/>
    <choice>
      <when>
        <simple>${header.Method} == 'INVITE'</simple>
        <to uri="direct:invite-for-controlling-function-of-a-group"/>
      </when>
      <when>
        <simple>${header.Method} == 'SUBSCRIBE' &amp;&amp; ${header.Event} == 'conference'</simple>
        <to uri="direct:subscribe-for-conference-events-in-controlling-function"/>
      </when>
      <when>
        <simple>${header.Method} == 'PUBLISH' &amp;&amp; ${header.Event} == 'presence'</simple>
        <to uri="direct:publish-for-affiliation-in-controlling-function"/>
      </when>
      <otherwise>
        <to uri="mcptt:reject?status=489&amp;text=the event package is not served"/>
      </otherwise>
    </choice>
  </route>

  <!-- An alert is taken whatever it is addressed to. -->
  <route id="message">
    <from uri="direct:message"/>
    <choice>
      <when>
        <simple>${header.BodyTypes} contains 'mbms-usage-info'</simple>
        <to uri="direct:message-for-mbms-listening-status"/>
      </when>
      <when>
        <simple>${header.Origin} != 'core'</simple>
        <to uri="direct:message-for-emergency-notification-in-terminating-participating-function"/>
      </when>
      <when>
        <simple>${header.Indication}</simple>
        <to uri="direct:message-for-emergency-notification-in-originating-participating-function"/>
      </when>
      <when>
        <simple>${header.BodyTypes} contains 'location-info'</simple>
        <to uri="direct:message-for-location-reporting"/>
      </when>
      <otherwise>
        <to uri="mcptt:reject?status=400&amp;text=the MESSAGE is no alert and no location or MBMS report"/>
      </otherwise>
    </choice>
  </route>

  <route id="third-party-register">
    <from uri="direct:third-party-register"/>
    <to uri="mcptt:participating/register"/>
  </route>

  <route id="publish-for-service-settings">
    <from uri="direct:publish-for-service-settings"/>
    <to uri="mcptt:participating/settings-publish"/>
  </route>

  <route id="publish-for-affiliation-in-participating-function">
    <from uri="direct:publish-for-affiliation-in-participating-function"/>
    <to uri="mcptt:participating/affiliation-publish"/>
  </route>

  <route id="subscribe-for-affiliation-status">
    <from uri="direct:subscribe-for-affiliation-status"/>
    <to uri="mcptt:participating/affiliation-subscribe"/>
  </route>

  <route id="invite-for-originating-participating-function">
    <from uri="direct:invite-for-originating-participating-function"/>
    <to uri="mcptt:participating/originating-invite"/>
  </route>

  <route id="invite-for-terminating-participating-function">
    <from uri="direct:invite-for-terminating-participating-function"/>
    <to uri="mcptt:participating/terminating-invite"/>
  </route>

  <route id="subscribe-for-conference-events-in-participating-function">
    <from uri="direct:subscribe-for-conference-events-in-participating-function"/>
    <to uri="mcptt:participating/conference-subscribe"/>
  </route>

  <route id="invite-for-controlling-function-of-a-group">
    <from uri="direct:invite-for-controlling-function-of-a-group"/>
    <to uri="mcptt:controlling/group-invite"/>
  </route>

  <route id="subscribe-for-conference-events-in-controlling-function">
    <from uri="direct:subscribe-for-conference-events-in-controlling-function"/>
    <to uri="mcptt:controlling/conference-subscribe"/>
  </route>

  <route id="publish-for-affiliation-in-controlling-function">
    <from uri="direct:publish-for-affiliation-in-controlling-function"/>
    <to uri="mcptt:controlling/affiliation-publish"/>
  </route>

  <route id="invite-for-establishing-a-pre-established-session">
    <from uri="direct:invite-for-establishing-a-pre-established-session"/>
    <to uri="mcptt:participating/pre-established-invite"/>
  </route>

  <route id="refer-for-a-pre-established-session">
    <from uri="direct:refer-for-a-pre-established-session"/>
    <to uri="mcptt:participating/refer"/>
  </route>

  <route id="invite-for-controlling-function-of-a-private-call">
    <from uri="direct:invite-for-controlling-function-of-a-private-call"/>
    <to uri="mcptt:private-call/invite"/>
  </route>

  <route id="message-for-emergency-notification-in-originating-participating-function">
    <from uri="direct:message-for-emergency-notification-in-originating-participating-function"/>
    <to uri="mcptt:participating/emergency-message"/>
  </route>

  <route id="message-for-emergency-notification-in-terminating-participating-function">
    <from uri="direct:message-for-emergency-notification-in-terminating-participating-function"/>
    <to uri="mcptt:participating/terminating-message"/>
  </route>

  <route id="message-for-location-reporting">
    <from uri="direct:message-for-location-reporting"/>
    <to uri="mcptt:participating/location-message"/>
  </route>

  <route id="message-for-mbms-listening-status">
    <from uri="direct:message-for-mbms-listening-status"/>
    <to uri="mcptt:participating/mbms-message"/>
  </route>

  <route id="message-for-emergency-notification-in-controlling-function">
    <from uri="direct:message-for-emergency-notification-in-controlling-function"/>
    <to uri="mcptt:controlling/emergency-message"/>
  </route>

  <route id="invite-for-non-controlling-function-of-a-group">
    <from uri="direct:invite-for-non-controlling-function-of-a-group"/>
    <to uri="mcptt:non-controlling/invite"/>
  </route>

  <route id="subscribe-for-conference-events-in-non-controlling-function">
    <from uri="direct:subscribe-for-conference-events-in-non-controlling-function"/>
    <to uri="mcptt:non-controlling/conference-subscribe"/>
  </route>

  <route id="message-for-emergency-notification-in-non-controlling-function">
    <from uri="direct:message-for-emergency-notification-in-non-controlling-function"/>
    <to uri="mcptt:non-controlling/emergency-message"/>
  </route>

</routes>
