<?php

$settings = json_decode(file_get_contents(__DIR__ . '/settings.json'), true);
$levels = array_map(fn($n) => "http://www.swamid.se/policy/assurance/al$n", [1, 2, 3]);

// There is no second factor here: a user gets the context that is asked for, unless they have one.
$context = <<<'PHP'
    $asked = $state['saml:RequestedAuthnContext']['AuthnContextClassRef'][0] ?? null;
    $state['saml:AuthnContextClassRef'] = $attributes['context'][0] ?? $asked;
    PHP;

// A directory's user gets their name from its entry, and their level from its groups.
$from_directory = <<<'PHP'
    if (isset($attributes['sAMAccountName'])) {
        preg_match_all('/^CN=Al(\d),/m', implode("\n", $attributes['memberOf'] ?? []), $groups);
        $value = fn($n) => "http://www.swamid.se/policy/assurance/al$n";
        $attributes = [
            'urn:oid:1.3.6.1.4.1.5923.1.1.1.6' => [$attributes['sAMAccountName'][0] . '@infodesk.test'],
            'urn:oid:1.3.6.1.4.1.5923.1.1.1.11' => array_map($value, range(1, max([1, ...$groups[1]]))),
        ];
    }
    PHP;

$metadata[$settings['url']] = $settings['options'] + [
    'host' => '__DEFAULT__',
    'auth' => 'users',
    'privatekey' => 'saml.key',
    'certificate' => 'saml.crt',
    'scope' => ['infodesk.test'],
    'RegistrationInfo' => ['authority' => 'http://www.swamid.se/'],
    'EntityAttributes' => ['urn:oasis:names:tc:SAML:attribute:assurance-certification' => $levels],
    'attributes.NameFormat' => 'urn:oasis:names:tc:SAML:2.0:attrname-format:uri',
    'validate.authnrequest' => true,
    'assertion.encryption' => true,
    'authproc' => [
        10 => ['class' => 'core:PHP', 'code' => $context],
        20 => ['class' => 'core:PHP', 'code' => $from_directory],
    ],
];
