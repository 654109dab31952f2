<samlp:AuthnRequest xmlns:samlp="urn:oasis:names:tc:SAML:2.0:protocol" xmlns:saml="urn:oasis:names:tc:SAML:2.0:assertion"
  ID="{{ request.id }}" Version="2.0" IssueInstant="{{ now }}" Destination="{{ destination }}" ForceAuthn="{{ request.fresh }}"
  ProtocolBinding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST" AssertionConsumerServiceURL="{{ provider.answer_url }}">
  <saml:Issuer>{{ provider.entity_id }}</saml:Issuer>
  {%- if !request.contexts.is_empty() %}
  <samlp:RequestedAuthnContext Comparison="exact">
    {%- for context in request.contexts %}
    <saml:AuthnContextClassRef>{{ context }}</saml:AuthnContextClassRef>
    {%- endfor %}
  </samlp:RequestedAuthnContext>
  {%- endif %}
</samlp:AuthnRequest>
