<?xml version="1.0" encoding="UTF-8"?>
<!-- The filter criteria of an MCPTT user's service profile (TS 29.228 annex E). Change ServerName and the identities. -->
<ServiceProfile>
  <PublicIdentity>
    <Identity>sip:engine1@ims.example.org</Identity>
  </PublicIdentity>

  <!-- Kamailio's ims_isc sends one body at most. It must be the radio's REGISTER, which holds the token, so there is
       no ServiceInfo and no IncludeRegisterResponse. A radio stays registered even if the server cannot be told. -->
  <InitialFilterCriteria>
    <Priority>10</Priority>
    <TriggerPoint>
      <ConditionTypeCNF>0</ConditionTypeCNF>
      <SPT>
        <ConditionNegated>0</ConditionNegated>
        <Group>0</Group>
        <Method>REGISTER</Method>
      </SPT>
    </TriggerPoint>
    <ApplicationServer>
      <ServerName>sip:mcptt.example.org:5060</ServerName>
      <DefaultHandling>0</DefaultHandling>
      <Extension>
        <IncludeRegisterRequest/>
      </Extension>
    </ApplicationServer>
  </InitialFilterCriteria>

  <!-- What the radio originates, if it is for MCPTT: by its target, its service or its feature tag. No other server
       could take such a request, so a failure ends it. -->
  <InitialFilterCriteria>
    <Priority>11</Priority>
    <TriggerPoint>
      <ConditionTypeCNF>1</ConditionTypeCNF>
      <SPT>
        <ConditionNegated>0</ConditionNegated>
        <Group>0</Group>
        <SessionCase>0</SessionCase>
      </SPT>
      <SPT>
        <ConditionNegated>1</ConditionNegated>
        <Group>1</Group>
        <Method>REGISTER</Method>
      </SPT>
      <SPT>
        <ConditionNegated>0</ConditionNegated>
        <Group>2</Group>
        <RequestURI>mcptt\.example\.org</RequestURI>
      </SPT>
      <SPT>
        <ConditionNegated>0</ConditionNegated>
        <Group>2</Group>
        <SIPHeader>
          <Header>P-Asserted-Service</Header>
          <Content>.*3gpp-service\.ims\.icsi\.mcptt.*</Content>
        </SIPHeader>
      </SPT>
      <SPT>
        <ConditionNegated>0</ConditionNegated>
        <Group>2</Group>
        <SIPHeader>
          <Header>P-Preferred-Service</Header>
          <Content>.*3gpp-service\.ims\.icsi\.mcptt.*</Content>
        </SIPHeader>
      </SPT>
      <SPT>
        <ConditionNegated>0</ConditionNegated>
        <Group>2</Group>
        <SIPHeader>
          <Header>Accept-Contact</Header>
          <Content>.*g\.3gpp\.mcptt.*</Content>
        </SIPHeader>
      </SPT>
    </TriggerPoint>
    <ApplicationServer>
      <ServerName>sip:mcptt.example.org:5060</ServerName>
      <DefaultHandling>1</DefaultHandling>
    </ApplicationServer>
  </InitialFilterCriteria>
</ServiceProfile>
