"""Units, validated documents, errors and limits: what every other package stands on."""
