<?xml version="1.0" encoding="UTF-8"?>
<DiameterPeer FQDN="127.0.0.1" Realm="ims.example.org" Vendor_Id="10415" Product_Name="S-CSCF"
              AcceptUnknownPeers="0" DropUnknownOnDisconnect="1" Tc="30" Workers="1" QueueLength="32"
              TransactionTimeout="10" SessionsHashSize="16" DefaultAuthSessionTimeout="600" MaxAuthSessionTimeout="600">
  <Peer FQDN="localhost" Realm="ims.example.org" port="{diameterPort}"/>
  <Auth id="16777216" vendor="10415"/>
  <SupportedVendor vendor="10415"/>
  <DefaultRoute FQDN="localhost" metric="1"/>
</DiameterPeer>
