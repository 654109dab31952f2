<?xml version="1.0" encoding="UTF-8"?>
<md:EntityDescriptor xmlns:md="urn:oasis:names:tc:SAML:2.0:metadata" xmlns:ds="http://www.w3.org/2000/09/xmldsig#"
  xmlns:mdui="urn:oasis:names:tc:SAML:metadata:ui" entityID="{{ provider.entity_id }}">
  <md:SPSSODescriptor protocolSupportEnumeration="urn:oasis:names:tc:SAML:2.0:protocol" AuthnRequestsSigned="true">
    <md:Extensions>
      <mdui:UIInfo>
        {%- for language in ["sv", "en"] %}
        <mdui:DisplayName xml:lang="{{ language }}">{{ service.name }}</mdui:DisplayName>
        {%- if let Some(url) = service.information_url %}
        <mdui:InformationURL xml:lang="{{ language }}">{{ url }}</mdui:InformationURL>
        {%- endif %}
        {%- if let Some(url) = service.privacy_policy_url %}
        <mdui:PrivacyStatementURL xml:lang="{{ language }}">{{ url }}</mdui:PrivacyStatementURL>
        {%- endif %}
        {%- endfor %}
      </mdui:UIInfo>
    </md:Extensions>
    {%- for pair in provider.keys %}
    <md:KeyDescriptor>
      <ds:KeyInfo><ds:X509Data><ds:X509Certificate>{{ pair.certificate }}</ds:X509Certificate></ds:X509Data></ds:KeyInfo>
      {%- for method in self::ENCRYPTION_METHODS %}
      <md:EncryptionMethod Algorithm="{{ method }}"/>
      {%- endfor %}
    </md:KeyDescriptor>
    {%- endfor %}
    <md:AssertionConsumerService index="0" Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST" Location="{{ provider.answer_url }}"/>
    <md:AttributeConsumingService index="0">
      <md:ServiceName xml:lang="sv">{{ service.name }}</md:ServiceName>
      <md:ServiceName xml:lang="en">{{ service.name }}</md:ServiceName>
      {%- for (friendly_name, name) in self::REQUESTED %}
      <md:RequestedAttribute FriendlyName="{{ friendly_name }}" Name="{{ name }}" NameFormat="urn:oasis:names:tc:SAML:2.0:attrname-format:uri" isRequired="true"/>
      {%- endfor %}
    </md:AttributeConsumingService>
  </md:SPSSODescriptor>
</md:EntityDescriptor>
