from classifier.cli.main import main

raise SystemExit(main())
