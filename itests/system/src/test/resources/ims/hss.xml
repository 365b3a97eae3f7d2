<?xml version="1.0" encoding="UTF-8"?>
<DiameterPeer FQDN="localhost" Realm="ims.example.org" Vendor_Id="10415" Product_Name="HSS" AcceptUnknownPeers="0"
              DropUnknownOnDisconnect="1" Tc="30" Workers="1" QueueLength="32" TransactionTimeout="10"
              SessionsHashSize="16" DefaultAuthSessionTimeout="600" MaxAuthSessionTimeout="600">
  <!-- The S-CSCF accepts no connection. It makes one. -->
  <Peer FQDN="127.0.0.1" Realm="ims.example.org" port="{unusedPort}"/>
  <Acceptor bind="127.0.0.1" port="{diameterPort}"/>
  <Auth id="16777216" vendor="10415"/>
</DiameterPeer>
