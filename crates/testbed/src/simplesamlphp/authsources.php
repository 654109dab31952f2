<?php

$settings = json_decode(file_get_contents(__DIR__ . '/settings.json'), true);

$config = ['users' => [$settings['source']] + $settings['source_settings']];
