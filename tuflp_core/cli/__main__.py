from tuflp_core.cli import main

main()
