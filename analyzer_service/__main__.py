from analyzer_service.cli.main import main

main()
